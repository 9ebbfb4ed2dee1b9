package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;

/** Reads lists in {@link IntegerFormat}. */
final class IntegerDecoder {
  private IntegerDecoder() {}

  static long[] read(ByteReader in, int count) {
    long[] values = new long[count];
    read(in, values, 0, count);
    return values;
  }

  static void read(ByteReader in, long[] into, int from, int to) {
    if (from < to) {
      read(in.readByte(), in, into, from, to);
    }
  }

  private static void read(int tag, ByteReader in, long[] into, int from, int to) {
    switch (tag) {
      case IntegerFormat.CONSTANT -> Arrays.fill(into, from, to, in.readSignedVarLong());
      case IntegerFormat.RUNS -> {
        long[] values = read(in, in.readVarInt());
        long[] lengths = read(in, values.length);
        for (int run = 0, at = from; run < values.length; at += (int) lengths[run++]) {
          Arrays.fill(into, at, at + (int) lengths[run], values[run]);
        }
      }
      case IntegerFormat.DELTAS -> {
        long value = in.readSignedVarLong();
        into[from] = value;
        read(in, into, from + 1, to);
        for (int i = from + 1; i < to; i++) {
          value += into[i];
          into[i] = value;
        }
      }
      case IntegerFormat.ZIGZAG -> {
        read(in, into, from, to);
        for (int i = from; i < to; i++) {
          into[i] = into[i] >>> 1 ^ -(into[i] & 1);
        }
      }
      default -> readOffsets(tag, in, into, from, to);
    }
  }

  private static void readOffsets(int tag, ByteReader in, long[] into, int from, int to) {
    long base = in.readSignedVarLong();
    long step = in.readVarLong();
    int parameter = in.readByte();
    switch (tag) {
      case IntegerFormat.PACKED -> readPacked(in, parameter, into, from, to);
      case IntegerFormat.GOLOMB -> readGolomb(in, parameter, into, from, to);
      case IntegerFormat.PLANES -> readPlanes(in, parameter, into, from, to);
      default -> throw new IllegalArgumentException("no list of numbers has tag " + tag);
    }
    if (base != 0 || step != 1) {
      for (int i = from; i < to; i++) {
        into[i] = base + step * into[i];
      }
    }
  }

  private static void readPacked(ByteReader in, int width, long[] into, int from, int to) {
    byte[] bytes = in.array();
    long bit = 8L * in.skip(in.readVarInt());
    long mask = (1L << width) - 1;
    for (int i = from; i < to; i++, bit += width) {
      into[i] = bitsAt(bytes, bit) & mask;
    }
  }

  private static void readGolomb(ByteReader in, int order, long[] into, int from, int to) {
    byte[] bytes = in.array();
    long bit = 8L * in.skip(in.readVarInt());
    for (int i = from; i < to; i++) {
      long word = bitsAt(bytes, bit);
      int zeros = Long.numberOfTrailingZeros(word);
      long top = 1L << (zeros + order);
      into[i] = (top | (word >>> (zeros + 1) & (top - 1))) - (1L << order);
      bit += 2L * zeros + order + 1;
    }
  }

  private static long bitsAt(byte[] bytes, long bit) {
    int at = (int) (bit >>> 3);
    long word =
        at <= bytes.length - Long.BYTES
            ? Bytes.getLong(bytes, at)
            : Bytes.getPartialLong(bytes, at, bytes.length);
    return word >>> (bit & 7);
  }

  private static void readPlanes(ByteReader in, int planes, long[] into, int from, int to) {
    byte[] plane = new byte[to - from];
    Arrays.fill(into, from, to, 0);
    for (int shift = 0; shift < 8 * planes; shift += 8) {
      Compression.read(in, plane, plane.length);
      for (int i = 0; i < plane.length; i++) {
        into[from + i] |= (plane[i] & 0xffL) << shift;
      }
    }
  }

  /** Reads values that fit a char. Codes are read most, so their usual forms skip the longs. */
  static char[] readChars(ByteReader in, int count) {
    char[] chars = new char[count];
    if (count == 0) {
      return chars;
    }
    int tag = in.readByte();
    switch (tag) {
      case IntegerFormat.CONSTANT -> Arrays.fill(chars, (char) in.readSignedVarLong());
      case IntegerFormat.RUNS -> {
        long[] values = read(in, in.readVarInt());
        long[] lengths = read(in, values.length);
        for (int run = 0, at = 0; run < values.length; at += (int) lengths[run++]) {
          Arrays.fill(chars, at, at + (int) lengths[run], (char) values[run]);
        }
      }
      case IntegerFormat.PLANES -> readCharPlanes(in, chars);
      default -> {
        long[] values = new long[count];
        read(tag, in, values, 0, count);
        for (int i = 0; i < count; i++) {
          chars[i] = (char) values[i];
        }
      }
    }
    return chars;
  }

  private static void readCharPlanes(ByteReader in, char[] chars) {
    int base = (int) in.readSignedVarLong();
    int step = in.readVarInt();
    int planes = in.readByte();
    byte[] plane = new byte[chars.length];
    Compression.read(in, plane, plane.length);
    for (int i = 0; i < plane.length; i++) {
      chars[i] = (char) (base + step * (plane[i] & 0xff));
    }
    if (planes > 1) {
      Compression.read(in, plane, plane.length);
      for (int i = 0; i < plane.length; i++) {
        chars[i] = (char) (chars[i] + step * ((plane[i] & 0xff) << 8));
      }
    }
  }
}
