package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import org.jspecify.annotations.Nullable;

/**
 * Values that are longs underneath and print back exactly as they were written.
 *
 * @param scale for decimals, a value is {@code values[row] / 10^scale}; otherwise zero
 * @param formats each row's digits after the point, or {@link #ABSENT}; null if every row has
 *     {@code commonFormat}
 */
public record NumberColumn(
    Kind kind, long[] values, int scale, byte @Nullable [] formats, int commonFormat, int size)
    implements Column {

  /** The format of a row that lacks the field. Its place in {@code values} means nothing. */
  public static final byte ABSENT = -1;

  /** The format of a time whose fraction has no trailing zeros, as {@code _time} is printed. */
  public static final byte TRIMMED = 10;

  /** What the longs stand for. */
  public enum Kind {
    /** Such as {@code -12} or {@code 1.50}: no plus sign, exponent, leading zero or minus zero. */
    DECIMAL,
    /** A dotted IPv4 address without leading zeros, as an unsigned 32-bit number. */
    IPV4,
    /** RFC 3339 in UTC, with {@code T} and {@code Z}, as nanoseconds since 1970. */
    TIME
  }

  public static NumberColumn ofIntegers(long[] values, int size) {
    return new NumberColumn(Kind.DECIMAL, values, 0, null, 0, size);
  }

  public static NumberColumn ofTimes(long[] nanos, int size) {
    return new NumberColumn(Kind.TIME, nanos, 0, null, TRIMMED, size);
  }

  public int format(int row) {
    return formats == null ? commonFormat : formats[row];
  }

  @Override
  public boolean isEmpty(int row) {
    return format(row) == ABSENT;
  }

  @Override
  public void appendTo(int row, ByteBuilder out) {
    int format = format(row);
    if (format == ABSENT) {
      return;
    }
    switch (kind) {
      case DECIMAL -> appendDecimal(values[row], format, out);
      case IPV4 -> Ipv4.append(values[row], out);
      case TIME -> Rfc3339.append(values[row], format, out);
    }
  }

  private void appendDecimal(long units, int fractionDigits, ByteBuilder out) {
    long value =
        fractionDigits == scale ? units : units / Digits.powerOfTen(scale - fractionDigits);
    if (fractionDigits == 0) {
      Digits.append(value, out);
      return;
    }
    if (value < 0) {
      out.append('-');
    }
    long magnitude = Math.abs(value);
    Digits.appendPadded(magnitude, Math.max(Digits.count(magnitude), fractionDigits + 1), out);
    // Moving the fraction aside is cheaper than a division by a variable.
    byte[] bytes = out.reserve(1);
    int point = out.length() - fractionDigits;
    for (int at = out.length(); at > point; at--) {
      bytes[at] = bytes[at - 1];
    }
    bytes[point] = '.';
    out.setLength(out.length() + 1);
  }

  @Override
  public long retainedBytes() {
    return 64 + 8L * values.length + (formats == null ? 0 : formats.length);
  }
}
