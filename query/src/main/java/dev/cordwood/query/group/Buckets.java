package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.value.Addresses;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Arrays;

/**
 * Rounds a group key down to its bucket: {@code floor((value + offset) / size) * size - offset}.
 * Decimals, times, addresses and durations are rounded, each in its own spelling; any other value
 * is its own bucket. One thread uses an instance.
 */
final class Buckets {
  private static final int DAYS_FROM_MONDAY_TO_EPOCH = 3;
  private static final int MOST_CODES = 4096;
  private static final long LAST_ADDRESS = 0xffffffffL;

  private final Bucket bucket;
  private final long size;
  private final long offset;
  private final BigDecimal exactSize;
  private final BigDecimal exactOffset;
  private final NumberReader reader = new NumberReader();
  private final Slice value = new Slice();

  // The bucket of whole numbers that was found last. Neighbouring rows mostly share it.
  private long first = 0;
  private long last = -1;

  Buckets(Bucket bucket) {
    this.bucket = bucket;
    this.exactSize = bucket instanceof Bucket.Step step ? exact(step.size()) : BigDecimal.ONE;
    this.exactOffset = exact(bucket.offset());
    this.size = bucket instanceof Bucket.Step step ? Math.max(1, step.size().toLong()) : 1;
    this.offset = bucket.offset().toLong();
  }

  private static BigDecimal exact(Numeral number) {
    return number.isLong() || !Double.isFinite(number.rounded())
        ? BigDecimal.valueOf(number.toLong())
        : BigDecimal.valueOf(number.rounded());
  }

  Column of(Batch batch, String field) {
    Block block = field.equals(Fields.TIME) ? batch.storedIn(field) : null;
    if (block != null) {
      long start = floor(block.timeRange().min());
      if (block.timeRange().max() <= last) {
        return ConstantColumn.of(Rfc3339.format(start), batch.size());
      }
      long span = block.timeRange().max() - start;
      if (bucket instanceof Bucket.Step
          && start > Long.MIN_VALUE
          && span >= 0
          && span / size < Math.min(MOST_CODES, batch.count())
          && batch.column(field) instanceof NumberColumn times) {
        return numbered(times.values(), batch, start, (int) (span / size) + 1);
      }
    }
    return round(batch.column(field), batch.rows(), batch.count());
  }

  /** Times as a dictionary of so many buckets from {@code start} on. */
  private Column numbered(long[] times, Batch batch, long start, int count) {
    long[] starts = new long[count];
    for (int code = 0; code < count; code++) {
      starts[code] = start + code * size;
    }
    char[] codes = new char[batch.size()];
    if (batch.count() < codes.length / 4) {
      for (int i = 0; i < batch.count(); i++) {
        int row = batch.rows()[i];
        codes[row] = (char) ((times[row] - start) / size);
      }
    } else {
      for (int row = 0; row < codes.length; ) {
        int code = (int) ((times[row] - start) / size);
        int end = endOfRun(times, row, codes.length, starts[code], size - 1);
        Arrays.fill(codes, row, end, (char) code);
        row = end;
      }
    }
    return new DictionaryColumn(codes, NumberColumn.ofTimes(starts, count), codes.length);
  }

  /**
   * The first row after {@code from} whose time is not within {@code width} after {@code first}.
   */
  private static int endOfRun(long[] times, int from, int to, long first, long width) {
    for (int row = from + 1; row < to; row++) {
      long into = times[row] - first;
      if (into < 0 || into > width) {
        return row;
      }
    }
    return to;
  }

  private Column round(Column column, int[] rows, int count) {
    return switch (column) {
      case ConstantColumn(byte[] constant, int rowCount) -> {
        ByteBuilder rounded = new ByteBuilder();
        append(constant, 0, constant.length, rounded);
        yield new ConstantColumn(rounded.toArray(), rowCount);
      }
      case DictionaryColumn(char[] codes, Column entries, int rowCount)
          when entries.size() < count ->
          new DictionaryColumn(codes, round(entries, Batch.everyRow(), entries.size()), rowCount);
      case NumberColumn numbers when isWhole(numbers) -> roundWhole(numbers, rows, count);
      default -> {
        TextColumnBuilder rounded = new TextColumnBuilder();
        for (int i = 0; i < count; i++) {
          rounded.padTo(rows[i]);
          column.read(rows[i], value);
          append(value.bytes(), value.from(), value.to(), rounded.value());
          rounded.endValue();
        }
        rounded.padTo(column.size());
        yield rounded.build();
      }
    };
  }

  private boolean isWhole(NumberColumn numbers) {
    return switch (numbers.kind()) {
      case TIME -> true;
      case IPV4 -> bucket instanceof Bucket.Step;
      case DECIMAL -> numbers.scale() == 0 && hasWholeSteps();
    };
  }

  private boolean hasWholeSteps() {
    return bucket instanceof Bucket.Step step
        && step.size().isLong()
        && step.size().toLong() > 0
        && step.offset().isLong();
  }

  private Column roundWhole(NumberColumn numbers, int[] rows, int count) {
    long[] values = numbers.values();
    long[] rounded = new long[numbers.size()];
    boolean addresses = numbers.kind() == NumberColumn.Kind.IPV4;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rounded[row] = addresses ? floorAddress(values[row]) : floor(values[row]);
    }
    byte format = numbers.kind() == NumberColumn.Kind.TIME ? NumberColumn.TRIMMED : 0;
    byte[] formats = null;
    if (numbers.formats() != null) {
      formats = new byte[numbers.size()];
      for (int row = 0; row < formats.length; row++) {
        formats[row] = numbers.isEmpty(row) ? NumberColumn.ABSENT : format;
      }
    }
    return new NumberColumn(numbers.kind(), rounded, 0, formats, format, numbers.size());
  }

  private void append(byte[] bytes, int from, int to, ByteBuilder out) {
    long time = Timestamps.parse(bytes, from, to);
    if (time != Timestamps.INVALID) {
      Rfc3339.append(floor(time), NumberColumn.TRIMMED, out);
    } else if (bucket instanceof Bucket.Calendar || !appendStepped(bytes, from, to, out)) {
      out.append(bytes, from, to);
    }
  }

  private boolean appendStepped(byte[] bytes, int from, int to, ByteBuilder out) {
    if (reader.readDecimal(bytes, from, to)) {
      appendDecimal(out);
      return true;
    }
    long address = Addresses.parseIpv4(bytes, from, to);
    if (address >= 0) {
      Ipv4.append(floorAddress(address), out);
      return true;
    }
    long duration = Durations.parse(bytes, from, to);
    if (duration != Durations.INVALID) {
      Durations.append(floor(duration), out);
    }
    return duration != Durations.INVALID;
  }

  private void appendDecimal(ByteBuilder out) {
    if (hasWholeSteps() && (reader.isLong() || Math.abs(reader.toDouble()) < 0x1p53)) {
      Digits.append(
          floor(reader.isLong() ? reader.toLong() : (long) Math.floor(reader.toDouble())), out);
      return;
    }
    // In decimal, since doubles would put 0.3 into the bucket of 0.2.
    BigDecimal number = exact(reader.toNumeral());
    if (exactSize.signum() > 0) {
      BigDecimal steps = number.add(exactOffset).divide(exactSize, 0, RoundingMode.FLOOR);
      number = steps.multiply(exactSize).subtract(exactOffset);
    }
    out.append(number.stripTrailingZeros().toPlainString());
  }

  private long floorAddress(long address) {
    return Math.clamp(floor(address), 0, LAST_ADDRESS);
  }

  private long floor(long number) {
    if (number < first || number > last) {
      switch (bucket) {
        case Bucket.Step _ -> {
          long into =
              Math.floorMod(
                  Math.floorMod(number, size) - (size - Math.floorMod(offset, size)), size);
          first = Saturated.add(number, -into);
          last = Saturated.add(number, size - 1 - into);
        }
        case Bucket.Calendar calendar -> findInCalendar(number, calendar.unit());
      }
    }
    return first;
  }

  private void findInCalendar(long time, Bucket.Unit unit) {
    long epochDay = Math.floorDiv(Saturated.add(time, offset), Durations.DAY);
    LocalDate day = LocalDate.ofEpochDay(epochDay);
    LocalDate start =
        switch (unit) {
          case WEEK -> day.minusDays(Math.floorMod(epochDay + DAYS_FROM_MONDAY_TO_EPOCH, 7));
          case MONTH -> day.withDayOfMonth(1);
          case YEAR -> day.withDayOfYear(1);
        };
    LocalDate next =
        switch (unit) {
          case WEEK -> start.plusWeeks(1);
          case MONTH -> start.plusMonths(1);
          case YEAR -> start.plusYears(1);
        };
    first = Saturated.add(Saturated.multiply(start.toEpochDay(), Durations.DAY), -offset);
    last = Saturated.add(Saturated.multiply(next.toEpochDay(), Durations.DAY), -offset - 1);
  }
}
