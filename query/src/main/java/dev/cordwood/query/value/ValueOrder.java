package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Rfc3339;
import java.util.Arrays;

/**
 * The order of {@code sort}, {@code min} and {@code max}: the empty value, then numbers (as {@link
 * NumberReader#readNumber} reads them), then RFC 3339 times, then other text in natural order. It
 * is total: only equal bytes compare as equal. One thread uses an instance.
 */
public final class ValueOrder {
  /** The {@link #key} of the empty value. */
  public static final long KEY_OF_EMPTY = Long.MIN_VALUE;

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
      // The usual spelling of a time comes first, so that a sort never has to print it.
      order =
          order != 0
              ? order
              : Boolean.compare(isUsualTime(b, bFrom, bTo), isUsualTime(a, aFrom, aTo));
    }
    return order != 0 ? order : compareNaturally(a, aFrom, aTo, b, bFrom, bTo);
  }

  /**
   * A long to sort by first. Where the keys of two values differ, they order as signed longs just
   * as the values do; where they are equal, {@link #compare} decides.
   */
  public long key(byte[] bytes, int from, int to) {
    return switch (left.read(bytes, from, to)) {
      case NUMBER -> keyOfNumber(left.number.toDouble());
      case TIME -> keyOfTime(left.time);
      case TEXT -> pack(TEXT, naturalKey(bytes, from, to));
      default -> KEY_OF_EMPTY;
    };
  }

  public long key(Slice value) {
    return key(value.bytes(), value.from(), value.to());
  }

  public static long keyOfNumber(double number) {
    return pack(NUMBER, unsignedOrder(number));
  }

  public static long keyOfTime(long nanos) {
    return pack(TIME, nanos ^ Long.MIN_VALUE);
  }

  private static long pack(int kind, long unsigned) {
    return (((long) kind << 62) | (unsigned >>> 2)) ^ Long.MIN_VALUE;
  }

  private static long unsignedOrder(double number) {
    long bits = Double.doubleToRawLongBits(number + 0.0);
    return bits ^ ((bits >> 63) | Long.MIN_VALUE);
  }

  /** Appends bytes that compare, unsigned, as the value does, and are the start of no others. */
  public void appendSortable(Slice value, ByteBuilder out) {
    int kind = left.read(value.bytes(), value.from(), value.to());
    if (kind == TIME && isUsualTime(value.bytes(), value.from(), value.to())) {
      appendSortable(left.time, out);
      return;
    }
    out.append(kind);
    if (kind == NUMBER) {
      out.appendLong(Long.reverseBytes(unsignedOrder(left.number.toDouble())));
      out.appendInt(Integer.reverseBytes(left.number.toNumeral().remainder() ^ Integer.MIN_VALUE));
    } else if (kind == TIME) {
      out.appendLong(Long.reverseBytes(left.time ^ Long.MIN_VALUE));
      out.append(1);
    }
    appendNatural(value.bytes(), value.from(), value.to(), out);
  }

  /** The same for a time in its usual spelling. */
  public static void appendSortable(long nanos, ByteBuilder out) {
    out.append(TIME);
    out.appendLong(Long.reverseBytes(nanos ^ Long.MIN_VALUE));
    out.append(0);
  }

  /** The same for the order of {@link #compareNaturally}. */
  public static void appendNatural(byte[] bytes, int from, int to, ByteBuilder out) {
    for (int at = from; at < to; ) {
      out.append(recode(bytes[at] & 0xff));
      if (Digits.isDigit(bytes[at])) {
        int end = skip(bytes, at, to, '9');
        int start = skip(bytes, at, end, '0');
        appendCount(end - start, out);
        out.append(bytes, start, end);
        appendCount(start - at, out);
        at = end;
      } else {
        at++;
      }
    }
    out.append(0);
  }

  private static void appendCount(int count, ByteBuilder out) {
    out.append(Math.min(count, 0xff));
    if (count >= 0xff) {
      out.appendInt(Integer.reverseBytes(count));
    }
  }

  /** Makes room for the end, which is zero, and then for any digit, before all other bytes. */
  private static int recode(int b) {
    return Digits.isDigit(b) ? 1 : b < '0' ? b + 2 : b;
  }

  private static boolean isUsualTime(byte[] bytes, int from, int to) {
    return Rfc3339.parseTrimmed(bytes, from, to) != Rfc3339.INVALID;
  }

  /** The first bytes up to a digit. */
  private static long naturalKey(byte[] bytes, int from, int to) {
    long key = 0;
    for (int i = 0; i < Long.BYTES && from + i < to; i++) {
      int b = bytes[from + i] & 0xff;
      key |= (long) recode(b) << (56 - 8 * i);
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
