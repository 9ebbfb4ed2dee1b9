package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;

/** Times spelt {@code 2026-01-05T10:20:30.123Z}, to and from nanoseconds since 1970. */
public final class Rfc3339 {
  /** What {@link #parse} gives for any other text. */
  public static final long INVALID = Long.MIN_VALUE;

  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int SECONDS_PER_DAY = 86_400;
  private static final int LENGTH_WITHOUT_FRACTION = 20;

  private Rfc3339() {}

  /** The time with no trailing zeros in its fraction. */
  public static String format(long nanos) {
    ByteBuilder out = new ByteBuilder();
    append(nanos, NumberColumn.TRIMMED, out);
    return out.toString();
  }

  /** Appends the time with 0 to 9 {@code fractionDigits}, or {@link NumberColumn#TRIMMED}. */
  public static void append(long nanos, int fractionDigits, ByteBuilder out) {
    long seconds = Math.floorDiv(nanos, NANOS_PER_SECOND);
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(seconds, SECONDS_PER_DAY));
    int second = Math.floorMod(seconds, SECONDS_PER_DAY);
    Digits.appendPadded(date.getYear(), 4, out);
    appendField('-', date.getMonthValue(), out);
    appendField('-', date.getDayOfMonth(), out);
    appendField('T', second / 3600, out);
    appendField(':', second / 60 % 60, out);
    appendField(':', second % 60, out);
    int point = out.length();
    out.append('.');
    Digits.appendPadded(Math.floorMod(nanos, NANOS_PER_SECOND), 9, out);
    int digits = fractionDigits;
    if (digits == NumberColumn.TRIMMED) {
      digits = 9;
      while (out.array()[point + digits] == '0') {
        digits--;
      }
    }
    out.setLength(digits == 0 ? point : point + 1 + digits);
    out.append('Z');
  }

  private static void appendField(char separator, int value, ByteBuilder out) {
    out.append(separator);
    Digits.appendPadded(value, 2, out);
  }

  /** How many digits follow the point in a time of this length that {@link #parse} accepted. */
  public static int fractionDigits(int length) {
    return Math.max(length - LENGTH_WITHOUT_FRACTION - 1, 0);
  }

  /** Like {@link #parse}, but only for the spelling without trailing zeros. */
  public static long parseTrimmed(byte[] bytes, int from, int to) {
    return to - from > LENGTH_WITHOUT_FRACTION && bytes[to - 2] == '0'
        ? INVALID
        : parse(bytes, from, to);
  }

  /** The time that {@link #append} could print as this range, or {@link #INVALID}. */
  public static long parse(byte[] bytes, int from, int to) {
    int length = to - from;
    if (length < LENGTH_WITHOUT_FRACTION
        || length > LENGTH_WITHOUT_FRACTION + 10
        || bytes[from + 4] != '-'
        || bytes[from + 7] != '-'
        || bytes[from + 10] != 'T'
        || bytes[from + 13] != ':'
        || bytes[from + 16] != ':'
        || bytes[to - 1] != 'Z') {
      return INVALID;
    }
    long fraction = 0;
    if (length > LENGTH_WITHOUT_FRACTION) {
      fraction = bytes[from + 19] == '.' ? Digits.parse(bytes, from + 20, to - 1) : -1;
    }
    int year = (int) Digits.parse(bytes, from, from + 4);
    int month = (int) Digits.parse(bytes, from + 5, from + 7);
    int day = (int) Digits.parse(bytes, from + 8, from + 10);
    long hour = Digits.parse(bytes, from + 11, from + 13);
    long minute = Digits.parse(bytes, from + 14, from + 16);
    long second = Digits.parse(bytes, from + 17, from + 19);
    // These years are the ones that a long holds whole.
    if ((fraction | hour | minute | second) < 0
        || year < 1678
        || year > 2261
        || month < 1
        || month > 12
        || day < 1
        || day > Month.of(month).length(Year.isLeap(year))
        || hour > 23
        || minute > 59
        || second > 59) {
      return INVALID;
    }
    long days = LocalDate.of(year, month, day).toEpochDay();
    return (days * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second) * NANOS_PER_SECOND
        + fraction * Digits.powerOfTen(9 - fractionDigits(length));
  }
}
