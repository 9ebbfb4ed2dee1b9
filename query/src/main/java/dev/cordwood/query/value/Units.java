package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Reads sums of numbers with units, such as {@code 1h30m} or {@code 1.5MiB}. */
final class Units {
  static final long INVALID = Long.MIN_VALUE;

  private final byte[][] suffixes;
  private final long[] factors;

  Units(Map<String, Long> factorBySuffix) {
    List<String> longestFirst =
        factorBySuffix.keySet().stream()
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    suffixes = longestFirst.stream().map(suffix -> suffix.getBytes(UTF_8)).toArray(byte[][]::new);
    factors =
        longestFirst.stream()
            .mapToLong(suffix -> factorBySuffix.getOrDefault(suffix, 0L))
            .toArray();
  }

  /** The sum without its fraction, held within the longs, or {@link #INVALID}. */
  long parse(byte[] bytes, int from, int to) {
    boolean negative = from < to && bytes[from] == '-';
    int at = negative ? from + 1 : from;
    long sum = 0;
    do {
      if (at == to || !Digits.isDigit(bytes[at])) {
        return INVALID;
      }
      int point = skipDigits(bytes, at, to);
      int end = point < to && bytes[point] == '.' ? skipDigits(bytes, point + 1, to) : point;
      int unit = unitAt(bytes, end, to);
      if (unit < 0 || end == point + 1 || (suffixes[unit].length == 0 && end > point)) {
        return INVALID;
      }
      sum = Saturated.add(sum, Saturated.multiply(whole(bytes, at, point), factors[unit]));
      sum = Saturated.add(sum, fractionOf(factors[unit], bytes, point + 1, end));
      at = end + suffixes[unit].length;
    } while (at < to);
    return negative ? -sum : sum;
  }

  private int unitAt(byte[] bytes, int at, int to) {
    for (int unit = 0; unit < suffixes.length; unit++) {
      int length = suffixes[unit].length;
      if (length <= to - at && Bytes.equal(bytes, at, at + length, suffixes[unit], 0, length)) {
        return unit;
      }
    }
    return -1;
  }

  private static int skipDigits(byte[] bytes, int from, int to) {
    int at = from;
    while (at < to && (Digits.isDigit(bytes[at]) || bytes[at] == '_')) {
      at++;
    }
    return at;
  }

  private static long whole(byte[] bytes, int from, int to) {
    long value = 0;
    for (int at = from; at < to; at++) {
      if (bytes[at] != '_') {
        value = Saturated.add(Saturated.multiply(value, 10), bytes[at] - '0');
      }
    }
    return value;
  }

  /** The unit times the digits that follow a point, rounded down with no error on the way. */
  static long fractionOf(long unit, byte[] bytes, int from, int to) {
    long value = 0;
    for (int at = to - 1; at >= from; at--) {
      if (bytes[at] != '_') {
        value = (value + (bytes[at] - '0') * unit) / 10;
      }
    }
    return value;
  }
}
