package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * {@code quantile} and {@code median}, in bounded memory. The result is always a value that a row
 * has. Plain decimals are counted in {@link DecimalCounts}. Other values are kept, up to {@link
 * #MOST_SAMPLES}; beyond that a uniform sample of at least about half as many is.
 */
final class Quantile extends PerGroup<Quantile.Values> {
  private static final int MOST_SAMPLES = 20_000;
  private static final int SAMPLE_OVERHEAD = 32;

  private final double phi;
  private final List<FieldPattern> fields;
  private final Slice value = new Slice();
  private int[] leftRows = new int[0];

  Quantile(double phi, List<FieldPattern> fields) {
    this.phi = phi;
    this.fields = fields;
  }

  /** One group's values. */
  final class Values implements State {
    private long empties;
    private long decimalCount;
    private final DecimalCounts decimals = new DecimalCounts();
    private @Nullable SmallDecimals small;
    private long otherCount;
    private final List<byte[]> samples = new ArrayList<>(0);

    /** Each sample stands for two to this power of values. */
    private int halvings;

    void addDecimal(long code, long count) {
      long before = decimals.retainedBytes();
      decimals.add(code, count);
      decimalCount += count;
      charge(decimals.retainedBytes() - before);
    }

    /** Where to count a column's small numbers, once the group is large enough to pay for that. */
    @Nullable SmallDecimals smallFor(Column column) {
      if (!(column instanceof NumberColumn numbers) || !DecimalCodes.suits(numbers)) {
        return null;
      }
      if (small == null && decimals.size() >= SmallDecimals.WORTH_ENTRIES) {
        small = new SmallDecimals(numbers.scale());
        // In the end they move to a table that takes up to three times as much.
        charge(3L * SmallDecimals.BYTES);
      }
      return small != null && small.scale() == numbers.scale() ? small : null;
    }

    /** Takes another's small numbers as they are, if they fit with its own. */
    void takeSmall(Values other) {
      if (small != null && other.small != null && small.scale() == other.small.scale()) {
        decimalCount += small.addAll(other.small);
        other.small = null;
      }
    }

    /** Moves the small numbers to the others. Any of the threads that read may be the first. */
    private synchronized void settle() {
      if (small != null) {
        small.addTo(decimals);
        small = null;
      }
    }

    /** Whether to keep a value that has survived so many halvings already. */
    boolean draws(int survived) {
      return halvings == survived
          || Long.numberOfTrailingZeros(ThreadLocalRandom.current().nextLong())
              >= halvings - survived;
    }

    void addSample(byte[] sample) {
      samples.add(sample);
      charge(SAMPLE_OVERHEAD + sample.length);
      if (samples.size() > MOST_SAMPLES) {
        halve();
      }
    }

    private void halve() {
      halvings++;
      samples.removeIf(
          sample -> {
            boolean dropped = ThreadLocalRandom.current().nextBoolean();
            charge(dropped ? -(SAMPLE_OVERHEAD + sample.length) : 0);
            return dropped;
          });
    }

    @Override
    public void write(ByteBuilder out) {
      settle();
      out.appendVarLong(empties);
      out.appendVarLong(decimals.ignoredBits());
      out.appendVarLong(decimals.size());
      decimals.forEach(
          (code, count) -> {
            out.appendLong(code);
            out.appendVarLong(count);
          });
      out.appendVarLong(otherCount);
      out.appendVarLong(halvings);
      samples.forEach(sample -> out.appendSized(sample, 0, sample.length));
    }

    @Override
    public void merge(ByteReader in) {
      empties += in.readVarLong();
      decimals.ignore(in.readVarInt());
      for (int left = in.readVarInt(); left > 0; left--) {
        addDecimal(in.readLong(), in.readVarLong());
      }
      otherCount += in.readVarLong();
      int survived = in.readVarInt();
      while (halvings < survived) {
        halve();
      }
      while (in.remaining() > 0) {
        byte[] sample = in.readSizedBytes();
        if (draws(survived)) {
          addSample(sample);
        }
      }
    }

    @Override
    public void appendResult(ByteBuilder out) {
      settle();
      long total = empties + decimalCount + otherCount;
      long place = Math.min((long) (phi * total), total - 1) - empties;
      if (place >= 0) {
        out.append(otherCount == 0 ? DecimalCodes.text(decimals.codeAt(place)) : mixedAt(place));
      }
    }

    private byte[] mixedAt(long place) {
      record Weighted(byte[] value, double weight) {}
      List<Weighted> all = new ArrayList<>();
      decimals.forEach(
          (code, count) -> all.add(new Weighted(DecimalCodes.text(code), (double) count)));
      samples.forEach(each -> all.add(new Weighted(each, otherCount / (double) samples.size())));
      ValueOrder order = new ValueOrder();
      all.sort((a, b) -> order.compare(a.value(), b.value()));
      int at = 0;
      for (double left = (double) place;
          at < all.size() - 1 && left >= all.get(at).weight();
          at++) {
        left -= all.get(at).weight();
      }
      return all.get(at).value();
    }
  }

  @Override
  Values newState() {
    return new Values();
  }

  @Override
  public void add(Batch batch, int[] groups) {
    for (FieldPattern pattern : fields) {
      for (Column column : batch.columns(List.of(pattern))) {
        add(column, batch.rows(), batch.count(), groups, pattern.prefix());
      }
    }
  }

  @Override
  public void absorb(Accumulator other, int[] groups) {
    for (int group = 0; group < groups.length; group++) {
      state(groups[group]).takeSmall(((Quantile) other).state(group));
    }
    super.absorb(other, groups);
  }

  private void add(Column column, int[] rows, int count, int[] groups, boolean skipsEmpty) {
    if (leftRows.length < count) {
      leftRows = new int[count];
    }
    for (int from = 0; from < count; ) {
      Values values = state(groups[from]);
      int differs = Arrays.mismatch(groups, from, count - 1, groups, from + 1, count);
      int to = differs < 0 ? count : from + differs + 1;
      SmallDecimals small = values.smallFor(column);
      if (small == null) {
        addEach(values, column, rows, from, to, skipsEmpty);
      } else {
        int left = small.add((NumberColumn) column, rows, from, to, leftRows);
        values.decimalCount += to - from - left;
        addEach(values, column, leftRows, 0, left, skipsEmpty);
      }
      from = to;
    }
  }

  private void addEach(
      Values values, Column column, int[] rows, int from, int to, boolean skipsEmpty) {
    for (int i = from; i < to; i++) {
      add(values, column, rows[i], skipsEmpty);
    }
  }

  private void add(Values values, Column column, int row, boolean skipsEmpty) {
    if (column.isEmpty(row)) {
      values.empties += skipsEmpty ? 0 : 1;
      return;
    }
    long code = DecimalCodes.of(column, row, value);
    if (code != DecimalCodes.NONE) {
      values.addDecimal(code, 1);
      return;
    }
    values.otherCount++;
    if (values.draws(0)) {
      column.read(row, value);
      values.addSample(value.toArray());
    }
  }
}
