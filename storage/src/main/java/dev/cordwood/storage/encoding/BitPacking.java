package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;

/** Numbers of equal width, end to end, lowest bit first. */
final class BitPacking {
  private BitPacking() {}

  /** Appends numbers that fit {@code width} bits, and pads the last byte. */
  static void pack(long[] values, int from, int to, int width, ByteBuilder out) {
    byte[] buffer = out.reserve((to - from) * 7 + 2 * Long.BYTES);
    int at = out.length();
    long pending = 0;
    int pendingBits = 0;
    for (int i = from; i < to; i++) {
      pending |= values[i] << pendingBits;
      pendingBits += width;
      Bytes.putLong(buffer, at, pending);
      at += pendingBits >>> 3;
      pending >>>= pendingBits & ~7;
      pendingBits &= 7;
    }
    out.setLength(pendingBits == 0 ? at : at + 1);
  }

  /** The next sized bytes, in an array that lets a whole long be loaded from the last of them. */
  static ByteReader readPadded(ByteReader in) {
    int length = in.readVarInt();
    int start = in.skip(length);
    return start + length + Long.BYTES <= in.array().length
        ? new ByteReader(in.array(), start, start + length)
        : new ByteReader(
            Arrays.copyOfRange(in.array(), start, start + length + Long.BYTES), 0, length);
  }

  /** Reads numbers from a padded array, each as {@code base + step * number}. */
  static void unpack(
      byte[] bytes, int at, int width, long base, long step, long[] into, int from, int to) {
    long mask = (1L << width) - 1;
    long bit = 8L * at;
    for (int i = from; i < to; i++, bit += width) {
      into[i] = base + step * (Bytes.getLong(bytes, (int) (bit >>> 3)) >>> (bit & 7) & mask);
    }
  }

  static void unpack(byte[] bytes, int at, int width, int base, int step, char[] into) {
    int mask = (1 << width) - 1;
    for (int i = 0, bit = 0; i < into.length; i++, bit += width) {
      into[i] = (char) (base + step * (Bytes.getInt(bytes, at + (bit >>> 3)) >>> (bit & 7) & mask));
    }
  }
}
