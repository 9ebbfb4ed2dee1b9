package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;

/**
 * The order of {@code sort}, {@code min} and {@code max}: the empty value, then numbers (as {@link
 * NumberReader#readNumber} reads them), then RFC 3339 times, then other text in natural order. It
 * is total: only equal bytes compare as equal. One thread uses an instance.
 */
public final class ValueOrder {
  private static final int EMPTY = 0;
  private static final int NUMBER = 1;
  private static final int TIME = 2;
  private static final int TEXT = 3;

  private final Reading left = new Reading();
  private final Reading right = new Reading();

  public int compare(Slice a, Slice b) {
    return compare(a.bytes(), a.from(), a.to(), b.bytes(), b.from(), b.to());
  }

  public int compare(byte[] a, byte[] b) {
    return compare(a, 0, a.length, b, 0, b.length);
  }

  public int compare(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    int kind = left.read(a, aFrom, aTo);
    int order = kind - right.read(b, bFrom, bTo);
    if (order == 0 && kind == NUMBER) {
      order = left.number.compareToReader(right.number);
    } else if (order == 0 && kind == TIME) {
      order = Long.compare(left.time, right.time);
    }
    return order != 0 ? order : compareNaturally(a, aFrom, aTo, b, bFrom, bTo);
  }

  /**
   * A long to sort by first. Where the keys of two values differ, they order as signed longs just
   * as the values do; where they are equal, {@link #compare} decides.
   */
  public long key(byte[] bytes, int from, int to) {
    int kind = left.read(bytes, from, to);
    long unsigned =
        switch (kind) {
          case NUMBER -> {
            long bits = Double.doubleToRawLongBits(left.number.toDouble() + 0.0);
            yield bits ^ (bits >> 63 | Long.MIN_VALUE);
          }
          case TIME -> left.time ^ Long.MIN_VALUE;
          default -> naturalKey(bytes, from, to);
        };
    return ((long) kind << 62 | unsigned >>> 2) ^ Long.MIN_VALUE;
  }

  public long key(Slice value) {
    return key(value.bytes(), value.from(), value.to());
  }

  /** The first bytes up to a digit, recoded so that the end and then digits come first. */
  private static long naturalKey(byte[] bytes, int from, int to) {
    long key = 0;
    for (int i = 0; i < Long.BYTES && from + i < to; i++) {
      int b = bytes[from + i] & 0xff;
      key |= (long) (Digits.isDigit(b) ? 1 : b < '0' ? b + 2 : b) << (56 - 8 * i);
      if (Digits.isDigit(b)) {
        break;
      }
    }
    return key;
  }

  /**
   * Compares bytes, except that a run of digits comes before any other byte and compares with
   * another run by value and then by length.
   */
  public static int compareNaturally(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    int shared = Arrays.mismatch(a, aFrom, aTo, b, bFrom, bTo);
    if (shared < 0) {
      return 0;
    }
    int start = shared;
    while (start > 0 && Digits.isDigit(a[aFrom + start - 1])) {
      start--;
    }
    int aEnd = skip(a, aFrom + shared, aTo, '9');
    int bEnd = skip(b, bFrom + shared, bTo, '9');
    int aDigits = aEnd - aFrom - start;
    int bDigits = bEnd - bFrom - start;
    if (aDigits > 0 && bDigits > 0) {
      int aStart = skip(a, aFrom + start, aEnd, '0');
      int bStart = skip(b, bFrom + start, bEnd, '0');
      int order = (aEnd - aStart) - (bEnd - bStart);
      order = order != 0 ? order : Arrays.compare(a, aStart, aEnd, b, bStart, bEnd);
      order = order != 0 ? order : aDigits - bDigits;
      if (order != 0) {
        return order;
      }
    }
    return rank(a, aFrom + shared, aTo) - rank(b, bFrom + shared, bTo);
  }

  private static int rank(byte[] bytes, int at, int to) {
    return at == to ? -2 : Digits.isDigit(bytes[at]) ? -1 : bytes[at] & 0xff;
  }

  private static int skip(byte[] bytes, int from, int to, char highestDigit) {
    int at = from;
    while (at < to && bytes[at] >= '0' && bytes[at] <= highestDigit) {
      at++;
    }
    return at;
  }

  private static final class Reading {
    final NumberReader number = new NumberReader();
    long time;

    int read(byte[] bytes, int from, int to) {
      if (from == to) {
        return EMPTY;
      }
      time = Timestamps.parse(bytes, from, to);
      if (time != Timestamps.INVALID) {
        return TIME;
      }
      // As text, "inf" still follows every number, and keeps its place among words.
      return number.readNumber(bytes, from, to) && number.toDouble() != Double.POSITIVE_INFINITY
          ? NUMBER
          : TEXT;
    }
  }
}
