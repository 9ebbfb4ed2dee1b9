package dev.cordwood.query.gotext;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Durations in Go's notation, such as {@code 1h2m3.5s}. */
public final class GoDurations {
  private static final long SECOND = 1_000_000_000L;

  private GoDurations() {}

  /** Nanoseconds, as {@code time.ParseDuration} reads them. Null if malformed or out of range. */
  public static @Nullable Long parse(String text) {
    int at = GoNumbers.afterSign(text, 0);
    if (at == text.length() - 1 && text.charAt(at) == '0') {
      return 0L;
    }
    // Summed below zero, where a long reaches one further.
    long total = 0;
    do {
      int wholeEnd = endOfDigits(text, at);
      int fractionFrom = text.startsWith(".", wholeEnd) ? wholeEnd + 1 : wholeEnd;
      int fractionEnd = endOfDigits(text, fractionFrom);
      int end = fractionEnd;
      while (end < text.length() && text.charAt(end) != '.' && !isDigit(text.charAt(end))) {
        end++;
      }
      long unit = unit(text.substring(fractionEnd, end));
      if (unit == 0 || (wholeEnd == at && fractionEnd == fractionFrom)) {
        return null;
      }
      long whole = 0;
      for (; at < wholeEnd; at++) {
        int digit = text.charAt(at) - '0';
        if (whole < (Long.MIN_VALUE + digit) / 10) {
          return null;
        }
        whole = whole * 10 - digit;
      }
      long fraction = fraction(text, fractionFrom, fractionEnd, unit);
      if (whole < Long.MIN_VALUE / unit
          || total < Long.MIN_VALUE - whole * unit
          || total + whole * unit < Long.MIN_VALUE + fraction) {
        return null;
      }
      total += whole * unit - fraction;
      at = end;
    } while (at < text.length());
    if (text.charAt(0) == '-') {
      return total;
    }
    return total == Long.MIN_VALUE ? null : -total;
  }

  private static long fraction(String text, int from, int to, long unit) {
    long digits = 0;
    double scale = 1;
    for (int at = from; at < to && digits < Long.MAX_VALUE / 10; at++) {
      digits = digits * 10 + (text.charAt(at) - '0');
      scale *= 10;
    }
    return (long) ((double) digits * ((double) unit / scale));
  }

  private static long unit(String name) {
    return switch (name) {
      case "ns" -> 1;
      case "us", "\u00b5s", "\u03bcs" -> 1000;
      case "ms" -> 1_000_000;
      case "s" -> SECOND;
      case "m" -> 60 * SECOND;
      case "h" -> 3600 * SECOND;
      default -> 0;
    };
  }

  private static int endOfDigits(String text, int from) {
    int at = from;
    while (at < text.length() && isDigit(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Writes nanoseconds as {@code Duration.String} does. */
  public static String format(long nanos) {
    long seconds = Math.abs(nanos / SECOND);
    long rest = Math.abs(nanos % SECOND);
    String sign = nanos < 0 ? "-" : "";
    if (seconds == 0 && rest > 0) {
      return sign
          + (rest < 1000
              ? rest + "ns"
              : rest < 1_000_000 ? decimal(rest, 3) + "\u00b5s" : decimal(rest, 6) + "ms");
    }
    return sign
        + (seconds >= 3600 ? seconds / 3600 + "h" : "")
        + (seconds >= 60 ? seconds / 60 % 60 + "m" : "")
        + decimal(seconds % 60 * SECOND + rest, 9)
        + "s";
  }

  private static String decimal(long digits, int scale) {
    return BigDecimal.valueOf(digits, scale).stripTrailingZeros().toPlainString();
  }
}
