package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.util.Map;

/** Durations such as {@code 1h30m} or {@code -1.5s}, to and from nanoseconds. */
public final class Durations {
  /** What {@link #parse} gives for any other text. */
  public static final long INVALID = Units.INVALID;

  public static final long MICROSECOND = 1_000;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1_000_000_000;
  public static final long MINUTE = 60 * SECOND;
  public static final long HOUR = 60 * MINUTE;
  public static final long DAY = 24 * HOUR;
  public static final long WEEK = 7 * DAY;
  public static final long YEAR = 365 * DAY;

  private static final Units UNITS =
      new Units(
          Map.of(
              "ns",
              1L,
              "µs",
              MICROSECOND,
              "ms",
              MILLISECOND,
              "s",
              SECOND,
              "m",
              MINUTE,
              "h",
              HOUR,
              "d",
              DAY,
              "w",
              WEEK,
              "y",
              YEAR));
  private static final byte[] MICROSECONDS = "µs".getBytes(UTF_8);

  private Durations() {}

  /** Every number needs a unit. A duration beyond 292 years is cut to the longest. */
  public static long parse(byte[] bytes, int from, int to) {
    return UNITS.parse(bytes, from, to);
  }

  /** Also reads HTTP arguments such as {@code step}, {@code offset} and {@code timeout}. */
  public static long parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  public static String format(long nanos) {
    ByteBuilder out = new ByteBuilder();
    append(nanos, out);
    return out.toString();
  }

  /**
   * Appends {@code 1w2d3h4m5.678s}, with less than a second left {@code 1m1ms500µs}, or {@code 0}.
   */
  public static void append(long nanos, ByteBuilder out) {
    if (nanos == 0) {
      out.append('0');
      return;
    }
    if (nanos < 0) {
      out.append('-');
    }
    long total = Math.abs(Math.max(nanos, -Long.MAX_VALUE));
    appendPart(total / WEEK, 'w', out);
    appendPart(total % WEEK / DAY, 'd', out);
    appendPart(total % DAY / HOUR, 'h', out);
    appendPart(total % HOUR / MINUTE, 'm', out);
    long rest = total % MINUTE;
    if (rest >= SECOND) {
      appendSeconds(rest, out);
      out.append('s');
      return;
    }
    if (appendPart(rest / MILLISECOND, 'm', out)) {
      out.append('s');
    }
    if (rest % MILLISECOND >= MICROSECOND) {
      Digits.append(rest % MILLISECOND / MICROSECOND, out);
      out.append(MICROSECONDS);
    }
    if (appendPart(rest % MICROSECOND, 'n', out)) {
      out.append('s');
    }
  }

  /** Appends the duration as an exact decimal number of seconds. */
  public static void appendSeconds(long nanos, ByteBuilder out) {
    if (nanos < 0) {
      out.append('-');
    }
    Digits.append(Math.abs(nanos / SECOND), out);
    long fraction = Math.abs(nanos % SECOND);
    if (fraction > 0) {
      int width = 9;
      for (; fraction % 10 == 0; fraction /= 10) {
        width--;
      }
      out.append('.');
      Digits.appendPadded(fraction, width, out);
    }
  }

  private static boolean appendPart(long count, char unit, ByteBuilder out) {
    if (count > 0) {
      Digits.append(count, out);
      out.append(unit);
    }
    return count > 0;
  }
}
