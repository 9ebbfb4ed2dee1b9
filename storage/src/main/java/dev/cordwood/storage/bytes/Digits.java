package dev.cordwood.storage.bytes;

/** Prints whole numbers as ASCII, straight into a buffer. */
public final class Digits {
  private static final long[] POWERS_OF_TEN = new long[19];
  private static final byte[] PAIRS = new byte[200];

  static {
    POWERS_OF_TEN[0] = 1;
    for (int i = 1; i < POWERS_OF_TEN.length; i++) {
      POWERS_OF_TEN[i] = POWERS_OF_TEN[i - 1] * 10;
    }
    for (int i = 0; i < 100; i++) {
      PAIRS[2 * i] = (byte) ('0' + i / 10);
      PAIRS[2 * i + 1] = (byte) ('0' + i % 10);
    }
  }

  private Digits() {}

  public static boolean isDigit(int b) {
    return b >= '0' && b <= '9';
  }

  /** Ten to a power from 0 to 18. */
  public static long powerOfTen(int exponent) {
    return POWERS_OF_TEN[exponent];
  }

  /** How many digits a number that is not negative has. */
  public static int count(long value) {
    int estimate = ((64 - Long.numberOfLeadingZeros(value | 1)) * 1233) >>> 12;
    return (value | 1) >= POWERS_OF_TEN[estimate] ? estimate + 1 : estimate;
  }

  public static void append(long value, ByteBuilder out) {
    if (value >= 0) {
      appendPadded(value, count(value), out);
    } else if (value == Long.MIN_VALUE) {
      out.append(Long.toString(value));
    } else {
      out.append('-');
      appendPadded(-value, count(-value), out);
    }
  }

  /** Appends the lowest {@code width} digits of a number that is not negative. */
  public static void appendPadded(long value, int width, ByteBuilder out) {
    if (value < 100_000_000 && width <= Long.BYTES) {
      // No loop, since the lengths of numbers in a row defeat branch prediction.
      long digits = eightDigits(value) >>> (Byte.SIZE * (Long.BYTES - width));
      Bytes.putLong(out.reserve(Long.BYTES), out.length(), digits);
      out.setLength(out.length() + width);
    } else {
      appendInPairs(value, width, out);
    }
  }

  /**
   * The digits of a number below 10^8, the first in the lowest byte: halved thrice, in parallel.
   */
  public static long eightDigits(long value) {
    long fours = (value / 10_000) | ((value % 10_000) << 32);
    long hundreds = ((fours * 10_486) >>> 20) & 0x7f_0000_007fL;
    long twos = hundreds | ((fours - 100 * hundreds) << 16);
    long tens = ((twos * 103) >>> 10) & 0xf_000f_000f_000fL;
    return (tens | ((twos - 10 * tens) << 8)) + '0' * Bytes.EACH_BYTE;
  }

  private static void appendInPairs(long value, int width, ByteBuilder out) {
    byte[] bytes = out.reserve(width);
    int start = out.length();
    int at = start + width;
    long rest = value;
    for (; at - start >= 2; at -= 2) {
      long quotient = rest / 100;
      int pair = 2 * (int) (rest - quotient * 100);
      bytes[at - 2] = PAIRS[pair];
      bytes[at - 1] = PAIRS[pair + 1];
      rest = quotient;
    }
    if (at > start) {
      bytes[start] = (byte) ('0' + rest % 10);
    }
    out.setLength(start + width);
  }

  /** The number that the range spells in plain digits, or -1 if it spells none that fits. */
  public static long parse(byte[] bytes, int from, int to) {
    if (from == to || to - from > 19) {
      return -1;
    }
    long value = 0;
    for (int at = from; at < to; at++) {
      if (!isDigit(bytes[at])) {
        return -1;
      }
      value = value * 10 + (bytes[at] - '0');
    }
    // Nineteen digits stay below 2^64, so an overflow shows as a negative number.
    return Math.max(value, -1);
  }
}
