package dev.cordwood.storage.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Word-at-a-time primitives over ranges {@code [from, to)} of byte arrays. */
public final class Bytes {
  /** Multiply a byte by this to repeat it in all eight places of a long. */
  public static final long EACH_BYTE = 0x0101010101010101L;

  /** The top bit of each byte of a long. */
  public static final long HIGH_BITS = 0x8080808080808080L;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  // Differs in each process, so that nobody can prepare values that collide.
  private static final long SEED = ThreadLocalRandom.current().nextLong();

  private Bytes() {}

  public static long getLong(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  public static void putLong(byte[] bytes, int at, long value) {
    LONGS.set(bytes, at, value);
  }

  public static int getInt(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  public static void putInt(byte[] bytes, int at, int value) {
    INTS.set(bytes, at, value);
  }

  /** The up to seven bytes of a short range as a little-endian long, padded with zeros. */
  public static long getPartialLong(byte[] bytes, int from, int to) {
    if (from + Long.BYTES <= bytes.length) {
      return getLong(bytes, from) & ((1L << ((to - from) << 3)) - 1);
    }
    long word = 0;
    for (int at = to - 1; at >= from; at--) {
      word = word << 8 | (bytes[at] & 0xff);
    }
    return word;
  }

  /** Sets the top bit of exactly those bytes of {@code word} that are zero. */
  public static long zeroBytes(long word) {
    return ~(((word & ~HIGH_BITS) + ~HIGH_BITS) | word) & HIGH_BITS;
  }

  /** Folds the 128-bit product of two longs into one well-mixed long. */
  public static long mix(long a, long b) {
    return a * b ^ Math.unsignedMultiplyHigh(a, b);
  }

  /** A hash for in-memory tables. It is never stored or sent: it changes with the process. */
  public static long hash(byte[] bytes, int from, int to) {
    long hash = SEED + (to - from) * 0xa0761d6478bd642fL;
    if (to - from < Long.BYTES) {
      return mix(hash ^ getPartialLong(bytes, from, to), 0x9e3779b97f4a7c15L);
    }
    for (int at = from; at < to - Long.BYTES; at += Long.BYTES) {
      hash = mix(hash ^ getLong(bytes, at), 0xe7037ed1a0b428dbL);
    }
    return mix(hash ^ getLong(bytes, to - Long.BYTES), 0x9e3779b97f4a7c15L);
  }

  public static boolean equal(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo) {
    int length = aTo - aFrom;
    if (length != bTo - bFrom) {
      return false;
    }
    if (length < Long.BYTES) {
      return getPartialLong(a, aFrom, aTo) == getPartialLong(b, bFrom, bTo);
    }
    if (length <= 2 * Long.BYTES) {
      return getLong(a, aFrom) == getLong(b, bFrom)
          && getLong(a, aTo - Long.BYTES) == getLong(b, bTo - Long.BYTES);
    }
    return Arrays.equals(a, aFrom, aTo, b, bFrom, bTo);
  }

  /** The first place of {@code wanted} in the range, or -1. */
  public static int indexOf(byte[] bytes, int from, int to, byte wanted) {
    long pattern = (wanted & 0xff) * EACH_BYTE;
    int at = from;
    for (; at <= to - Long.BYTES; at += Long.BYTES) {
      long found = zeroBytes(getLong(bytes, at) ^ pattern);
      if (found != 0) {
        return at + (Long.numberOfTrailingZeros(found) >>> 3);
      }
    }
    for (; at < to; at++) {
      if (bytes[at] == wanted) {
        return at;
      }
    }
    return -1;
  }

  /** The first place of {@code needle} in the range, or -1. */
  public static int indexOf(byte[] bytes, int from, int to, byte[] needle) {
    int length = needle.length;
    if (length == 0) {
      return from;
    }
    // Eight starts at a time are tested for the needle's first and last byte.
    long first = (needle[0] & 0xff) * EACH_BYTE;
    long last = (needle[length - 1] & 0xff) * EACH_BYTE;
    int lastStart = to - length;
    int at = from;
    for (; at <= lastStart - 7; at += Long.BYTES) {
      long found =
          zeroBytes((getLong(bytes, at) ^ first) | (getLong(bytes, at + length - 1) ^ last));
      for (; found != 0; found &= found - 1) {
        int start = at + (Long.numberOfTrailingZeros(found) >>> 3);
        if (equal(bytes, start, start + length, needle, 0, length)) {
          return start;
        }
      }
    }
    for (; at <= lastStart; at++) {
      if (bytes[at] == needle[0] && equal(bytes, at, at + length, needle, 0, length)) {
        return at;
      }
    }
    return -1;
  }
}
