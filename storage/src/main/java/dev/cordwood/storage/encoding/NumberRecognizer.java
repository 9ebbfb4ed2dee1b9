package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.NumberColumn.Kind;
import dev.cordwood.storage.column.Rfc3339;
import org.jspecify.annotations.Nullable;

/** Finds out whether values are all numbers of one kind that would print back unchanged. */
final class NumberRecognizer {
  private static final int MOST_FRACTION_DIGITS = 18;

  private final Slice text = new Slice();

  // The value last parsed. A decimal is in units of its own last digit.
  private long value;
  private int format;

  @Nullable NumberColumn recognize(Gathered values) {
    values.readFirstPresent(text);
    for (Kind kind : Kind.values()) {
      if (parse(kind)) {
        return recognize(values, kind);
      }
    }
    return null;
  }

  private @Nullable NumberColumn recognize(Gathered values, Kind kind) {
    int rows = values.size();
    long[] numbers = new long[rows];
    byte[] formats = new byte[rows];
    int widestFormat = 0;
    boolean uniform = true;
    for (int row = 0; row < rows; row++) {
      if (values.leaf(row) instanceof NumberColumn source && source.kind() == kind) {
        take(source, values.place(row));
      } else {
        values.read(row, text);
        if (text.isEmpty()) {
          format = NumberColumn.ABSENT;
        } else if (!parse(kind)) {
          return null;
        }
      }
      numbers[row] = value;
      formats[row] = (byte) format;
      widestFormat = Math.max(widestFormat, format);
      uniform &= formats[row] == formats[0];
    }
    int scale = kind == Kind.DECIMAL ? widestFormat : 0;
    if (scale > 0 && !uniform && !rescale(numbers, formats, scale)) {
      return null;
    }
    return new NumberColumn(
        kind, numbers, scale, uniform ? null : formats, uniform ? formats[0] : 0, rows);
  }

  private void take(NumberColumn source, int row) {
    format = source.format(row);
    value = source.values()[row];
    if (format >= 0 && format < source.scale()) {
      value /= Digits.powerOfTen(source.scale() - format);
    }
  }

  private static boolean rescale(long[] numbers, byte[] formats, int scale) {
    for (int row = 0; row < numbers.length; row++) {
      if (formats[row] != NumberColumn.ABSENT) {
        long factor = Digits.powerOfTen(scale - formats[row]);
        long scaled = numbers[row] * factor;
        if (Math.multiplyHigh(numbers[row], factor) != scaled >> 63) {
          return false;
        }
        numbers[row] = scaled;
      }
    }
    return true;
  }

  private boolean parse(Kind kind) {
    return switch (kind) {
      case DECIMAL -> parseDecimal(text.bytes(), text.from(), text.to());
      case IPV4 -> {
        value = Ipv4.parse(text.bytes(), text.from(), text.to());
        format = 0;
        yield value >= 0;
      }
      case TIME -> {
        value = Rfc3339.parse(text.bytes(), text.from(), text.to());
        format = Rfc3339.fractionDigits(text.length());
        yield value != Rfc3339.INVALID;
      }
    };
  }

  private boolean parseDecimal(byte[] bytes, int from, int to) {
    boolean negative = from < to && bytes[from] == '-';
    int start = negative ? from + 1 : from;
    int point = to;
    long magnitude = 0;
    for (int at = start; at < to; at++) {
      if (Digits.isDigit(bytes[at])) {
        magnitude = magnitude * 10 + (bytes[at] - '0');
      } else if (bytes[at] == '.' && point == to) {
        point = at;
      } else {
        return false;
      }
    }
    format = point == to ? 0 : to - point - 1;
    value = negative ? -magnitude : magnitude;
    int wholeDigits = point - start;
    return wholeDigits > 0
        && (wholeDigits == 1 || bytes[start] != '0')
        && (point == to || format > 0)
        && format <= MOST_FRACTION_DIGITS
        && wholeDigits + format <= 19
        && magnitude >= (negative ? 1 : 0);
  }
}
