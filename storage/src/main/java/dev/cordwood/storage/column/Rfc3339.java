package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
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

  // The punctuation in each of the first three words of a time.
  private static final long DATE_MARKS = ((long) '-' << 32) | ((long) '-' << 56);
  private static final long CLOCK_MARKS = ((long) 'T' << 16) | ((long) ':' << 40);
  private static final long SECOND_MARKS = ':' | ((long) '.' << 24);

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
    int fraction = (int) (nanos - seconds * NANOS_PER_SECOND);
    long day =
        Digits.eightDigits(
            date.getYear() * 10_000L + date.getMonthValue() * 100L + date.getDayOfMonth());
    // The hour, the minute, the second, a spare place and the first digit of the fraction.
    long clock =
        Digits.eightDigits(
            second / 3600 * 1_000_000L
                + second / 60 % 60 * 10_000L
                + second % 60 * 100L
                + fraction / 100_000_000);
    long rest = Digits.eightDigits(fraction % 100_000_000);
    byte[] bytes = out.reserve(LENGTH_WITHOUT_FRACTION + 10);
    int at = out.length();
    Bytes.putLong(bytes, at, (day & 0xffff_ffffL) | (pair(day, 2) << 40) | DATE_MARKS);
    Bytes.putLong(
        bytes,
        at + 8,
        pair(day, 3) | (pair(clock, 0) << 24) | (pair(clock, 1) << 48) | CLOCK_MARKS);
    Bytes.putLong(bytes, at + 16, (pair(clock, 2) << 8) | ((clock >>> 56) << 32) | SECOND_MARKS);
    Bytes.putLong(bytes, at + 21, rest);
    int digits = fractionDigits;
    if (digits == NumberColumn.TRIMMED) {
      int zeros = Long.numberOfLeadingZeros(rest ^ ('0' * Bytes.EACH_BYTE)) >>> 3;
      digits = fraction == 0 ? 0 : 9 - zeros;
    }
    int end = at + LENGTH_WITHOUT_FRACTION + (digits == 0 ? 0 : 1 + digits);
    bytes[end - 1] = 'Z';
    out.setLength(end);
  }

  private static long pair(long eightDigits, int index) {
    return (eightDigits >>> (16 * index)) & 0xffff;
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
