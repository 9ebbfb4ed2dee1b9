package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Times in field values, as nanoseconds since 1970. */
public final class Timestamps {
  /** What the methods give for text that is no time, or none that a long holds. */
  public static final long INVALID = Long.MIN_VALUE;

  /** What {@link #offsetSeconds} gives for text that is no zone. */
  static final int NO_OFFSET = Integer.MIN_VALUE;

  private static final ZoneId SERVER_ZONE = ZoneId.systemDefault();
  private static final int SECONDS_END = 19;

  /** Whole seconds have up to ten digits, and each finer unit three more. */
  private static final long SECONDS_LIMIT = 10_000_000_000L;

  private Timestamps() {}

  /**
   * Reads {@code 2026-01-05T10:20:30}, with a space for the T or not, then up to nine digits of a
   * fraction, then {@code Z}, {@code +02:00}, {@code +0200} or, for {@code zone}, nothing.
   */
  public static long parse(byte[] bytes, int from, int to, ZoneId zone) {
    if (to - from < SECONDS_END
        || bytes[from + 4] != '-'
        || bytes[from + 7] != '-'
        || (bytes[from + 10] != 'T' && bytes[from + 10] != ' ')
        || bytes[from + 13] != ':'
        || bytes[from + 16] != ':') {
      return INVALID;
    }
    int year = (int) Digits.parse(bytes, from, from + 4);
    int month = (int) Digits.parse(bytes, from + 5, from + 7);
    int day = (int) Digits.parse(bytes, from + 8, from + 10);
    int hour = (int) Digits.parse(bytes, from + 11, from + 13);
    int minute = (int) Digits.parse(bytes, from + 14, from + 16);
    int second = (int) Digits.parse(bytes, from + 17, from + SECONDS_END);
    if ((year | hour | minute | second) < 0
        || !isDate(year, month, day)
        || hour > 23
        || minute > 59
        || second > 60) {
      return INVALID;
    }
    int at = from + SECONDS_END;
    long fraction = 0;
    if (at < to && bytes[at] == '.') {
      int start = ++at;
      at = skipDigits(bytes, at, to);
      if (at == start || at - start > 9) {
        return INVALID;
      }
      fraction = Digits.parse(bytes, start, at) * Digits.powerOfTen(9 - (at - start));
    }
    long local =
        LocalDate.of(year, month, day).toEpochDay() * 86_400 + hour * 3600L + minute * 60L + second;
    int offset =
        at == to
            ? zone.getRules()
                .getOffset(LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC))
                .getTotalSeconds()
            : offsetSeconds(bytes, at, to);
    long nanos = offset == NO_OFFSET ? INVALID : toNanos(local - offset, fraction);
    return nanos == Long.MAX_VALUE ? INVALID : nanos;
  }

  /** As {@link #parse(byte[], int, int, ZoneId)} in the server's zone. */
  public static long parse(byte[] bytes, int from, int to) {
    return parse(bytes, from, to, SERVER_ZONE);
  }

  /**
   * Reads a Unix time such as {@code 1767608430.5} or {@code 1.7e12}, whose size tells whether it
   * counts seconds, milliseconds, microseconds or nanoseconds.
   */
  public static long parseUnix(byte[] bytes, int from, int to) {
    boolean negative = from < to && bytes[from] == '-';
    int start = negative || (from < to && bytes[from] == '+') ? from + 1 : from;
    int point = skipDigits(bytes, start, to);
    int end = point < to && bytes[point] == '.' ? skipDigits(bytes, point + 1, to) : point;
    long whole = Digits.parse(bytes, start, point);
    if (whole < 0 || end == point + 1) {
      return INVALID;
    }
    if (end < to) {
      return parseUnixWithExponent(bytes, from, end, to);
    }
    long unit = unixUnit(whole);
    long nanos =
        Saturated.add(
            Saturated.multiply(whole, unit), Units.fractionOf(unit, bytes, point + 1, end));
    return negative ? -nanos : nanos;
  }

  private static long parseUnixWithExponent(byte[] bytes, int from, int mark, int to) {
    int digits =
        mark + 1 < to && (bytes[mark + 1] == '+' || bytes[mark + 1] == '-') ? mark + 2 : mark + 1;
    if ((bytes[mark] | 0x20) != 'e'
        || to - digits > 2
        || to - from > 64
        || Digits.parse(bytes, digits, to) < 0) {
      return INVALID;
    }
    byte[] plain =
        new BigDecimal(new String(bytes, from, to - from, UTF_8)).toPlainString().getBytes(UTF_8);
    return parseUnix(plain, 0, plain.length);
  }

  /** The nanoseconds in one of what a Unix time of this magnitude counts. */
  static long unixUnit(long magnitude) {
    long unit = Durations.SECOND;
    for (long limit = SECONDS_LIMIT; unit > 1 && magnitude >= limit; limit *= 1000) {
      unit /= 1000;
    }
    return unit;
  }

  static boolean isDate(int year, int month, int day) {
    return month >= 1
        && month <= 12
        && day >= 1
        && day <= Month.of(month).length(Year.isLeap(year));
  }

  /** Stops at the ends of the longs. */
  static long toNanos(long seconds, long fraction) {
    // The second that holds the least long starts before it, so count back from its end.
    return seconds < 0
        ? Saturated.add(
            Saturated.multiply(seconds + 1, Durations.SECOND), fraction - Durations.SECOND)
        : Saturated.add(Saturated.multiply(seconds, Durations.SECOND), fraction);
  }

  /** The seconds east of UTC of {@code Z}, {@code +02:00} or {@code -0200}. */
  static int offsetSeconds(byte[] bytes, int from, int to) {
    if (to - from == 1 && bytes[from] == 'Z') {
      return 0;
    }
    if ((to - from != 5 && (to - from != 6 || bytes[from + 3] != ':'))
        || (bytes[from] != '+' && bytes[from] != '-')) {
      return NO_OFFSET;
    }
    long hours = Digits.parse(bytes, from + 1, from + 3);
    long minutes = Digits.parse(bytes, to - 2, to);
    if ((hours | minutes) < 0 || hours > 24 || minutes > 59) {
      return NO_OFFSET;
    }
    return (int) (hours * 3600 + minutes * 60) * (bytes[from] == '-' ? -1 : 1);
  }

  private static int skipDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && Digits.isDigit(bytes[at])) {
      at++;
    }
    return at;
  }

  /** A row's time, in whatever shape its column is, or {@link #INVALID}. */
  public static long read(Column column, int row) {
    if (column instanceof NumberColumn times
        && times.kind() == NumberColumn.Kind.TIME
        && !times.isEmpty(row)) {
      return times.values()[row];
    }
    Slice text = new Slice();
    column.read(row, text);
    return parse(text.bytes(), text.from(), text.to());
  }
}
