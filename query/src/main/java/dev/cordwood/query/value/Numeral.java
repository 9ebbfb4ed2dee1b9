package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.Slice;
import java.math.BigDecimal;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * A double that stays exact for whole numbers of up to 64 bits, signed or not.
 *
 * @param rounded the nearest double
 * @param remainder what rounding took from a whole number beyond 2^53; otherwise zero
 */
public record Numeral(double rounded, int remainder) implements Comparable<Numeral> {
  public static final Numeral ZERO = of(0);

  private static final double TWO_TO_63 = 0x1p63;

  public Numeral {
    // Adding zero turns a negative zero into the positive one.
    rounded += 0.0;
  }

  public static Numeral of(long value) {
    return new Numeral((double) value, remainderOf(value));
  }

  public static Numeral of(double value) {
    return new Numeral(value, 0);
  }

  /**
   * A number in a query: what {@link NumberReader#readOperand} reads, or {@code nan}; else null.
   */
  public static @Nullable Numeral parse(String text, ZoneId zone) {
    NumberReader reader = new NumberReader(zone);
    if (reader.readOperand(Slice.of(text))) {
      return reader.toNumeral();
    }
    return text.equalsIgnoreCase("nan") ? of(Double.NaN) : null;
  }

  static int remainderOf(long value) {
    return (int) (value - wrap((double) value));
  }

  /** The low 64 bits of a whole number that is at most 2^64. */
  static long wrap(double whole) {
    return whole >= TWO_TO_63 ? (long) (whole - 0x1p64) : (long) whole;
  }

  static boolean isLong(double rounded, int remainder) {
    return rounded == Math.rint(rounded)
        && compare(rounded, remainder, -TWO_TO_63, 0) >= 0
        && compare(rounded, remainder, TWO_TO_63, 0) < 0;
  }

  static int compare(double a, int aRemainder, double b, int bRemainder) {
    return a == b ? Integer.compare(aRemainder, bRemainder) : Double.compare(a, b);
  }

  public boolean isNaN() {
    return Double.isNaN(rounded);
  }

  /** Whether this is a whole number that a long holds. */
  public boolean isLong() {
    return isLong(rounded, remainder);
  }

  /** The number without its fraction, or the nearest long. */
  public long toLong() {
    return isLong() ? wrap(rounded) + remainder : (long) rounded;
  }

  /** Orders by value, with NaN last. */
  @Override
  public int compareTo(Numeral other) {
    return compare(rounded, remainder, other.rounded, other.remainder);
  }

  public int compareToLong(long value) {
    return compare(rounded, remainder, (double) value, remainderOf(value));
  }

  public int compareToDouble(double value) {
    return compare(rounded, remainder, value, 0);
  }

  /** Plain decimal digits, or {@code inf}, {@code -inf} or {@code nan}. */
  @Override
  public String toString() {
    if (!Double.isFinite(rounded)) {
      return isNaN() ? "nan" : rounded > 0 ? "inf" : "-inf";
    }
    if (rounded == Math.rint(rounded) && Math.abs(rounded) <= 0x1p64) {
      return new BigDecimal(rounded).add(BigDecimal.valueOf(remainder)).toPlainString();
    }
    return BigDecimal.valueOf(rounded).stripTrailingZeros().toPlainString();
  }
}
