package dev.cordwood.query.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Decimals;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * A plain decimal of up to 13 digits as one long that orders as the numbers do and prints back the
 * same text: its double, with the count of digits after the point in four bits that are not needed.
 */
final class DecimalCodes {
  /** What {@link #of} gives for any other value. */
  static final long NONE = Long.MIN_VALUE;

  private static final int MOST_DIGITS = 13;
  private static final long UNITS_LIMIT = Digits.powerOfTen(MOST_DIGITS);
  private static final int FORMAT_MASK = 15;

  private DecimalCodes() {}

  static long of(Column column, int row, Slice scratch) {
    if (column instanceof DictionaryColumn(char[] codes, Column entries, _)) {
      return of(entries, codes[row], scratch);
    }
    if (column instanceof NumberColumn numbers && suits(numbers) && !numbers.isEmpty(row)) {
      long units = numbers.values()[row];
      if (units < UNITS_LIMIT && units > -UNITS_LIMIT) {
        return code(units, numbers.scale(), numbers.format(row));
      }
    }
    column.read(row, scratch);
    return parse(scratch.bytes(), scratch.from(), scratch.to());
  }

  /** Whether the column's numbers have codes, unless they are too large. */
  static boolean suits(NumberColumn column) {
    return column.kind() == NumberColumn.Kind.DECIMAL && column.scale() <= MOST_DIGITS;
  }

  private static long parse(byte[] bytes, int from, int to) {
    int start = from < to && bytes[from] == '-' ? from + 1 : from;
    int point = Bytes.indexOf(bytes, start, Math.min(to, start + MOST_DIGITS + 1), (byte) '.');
    int wholeEnd = point < 0 ? to : point;
    int scale = point < 0 ? 0 : to - point - 1;
    if (scale > MOST_DIGITS || (wholeEnd - start > 1 && bytes[start] == '0')) {
      return NONE;
    }
    long whole = Digits.parse(bytes, start, wholeEnd);
    long fraction = point < 0 ? 0 : Digits.parse(bytes, point + 1, to);
    if (whole < 0 || fraction < 0 || whole >= Digits.powerOfTen(MOST_DIGITS - scale)) {
      return NONE;
    }
    long units = whole * Digits.powerOfTen(scale) + fraction;
    return start > from && units == 0 ? NONE : code(start > from ? -units : units, scale, scale);
  }

  static long code(long units, int scale, int format) {
    return (ordered(Double.doubleToRawLongBits(Decimals.toDouble(units, scale))) & ~FORMAT_MASK)
        | format;
  }

  static byte[] text(long code) {
    return new BigDecimal(Double.longBitsToDouble(ordered(code)))
        .setScale((int) code & FORMAT_MASK, RoundingMode.HALF_EVEN)
        .toPlainString()
        .getBytes(UTF_8);
  }

  /** Makes a double's bits order as a signed long, and is its own inverse. */
  private static long ordered(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
