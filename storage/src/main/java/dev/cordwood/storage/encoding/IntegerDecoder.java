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
        fillRuns(values, lengths, into, from);
      }
      case IntegerFormat.DELTAS -> {
        long first = in.readSignedVarLong();
        read(in, into, from + 1, to);
        addUp(first, 0, into, from, to);
      }
      case IntegerFormat.ASCENTS -> readAscents(in, into, from, to);
      case IntegerFormat.ZIGZAG -> {
        read(in, into, from, to);
        undoZigzag(into, from, to);
      }
      default -> readOffsets(tag, in, into, from, to);
    }
  }

  private static void fillRuns(long[] values, long[] lengths, long[] into, int from) {
    for (int run = 0, at = from; run < values.length; at += (int) lengths[run++]) {
      Arrays.fill(into, at, at + (int) lengths[run], values[run]);
    }
  }

  private static void fillRuns(long[] values, long[] lengths, char[] into) {
    for (int run = 0, at = 0; run < values.length; at += (int) lengths[run++]) {
      Arrays.fill(into, at, at + (int) lengths[run], (char) values[run]);
    }
  }

  private static void undoZigzag(long[] values, int from, int to) {
    for (int i = from; i < to; i++) {
      values[i] = values[i] >>> 1 ^ -(values[i] & 1);
    }
  }

  private static void narrow(long[] values, char[] into) {
    for (int i = 0; i < into.length; i++) {
      into[i] = (char) values[i];
    }
  }

  private static void readFrames(
      byte[] bytes, int start, int size, long base, long step, long[] into, int from, int to) {
    for (int frame = from, at = start; frame < to; frame += size) {
      int width = bytes[at++];
      BitPacking.unpack(bytes, at, width, base, step, into, frame, Math.min(to, frame + size));
      at += (width * size) >>> 3;
    }
  }

  private static void readAscents(ByteReader in, long[] into, int from, int to) {
    long[] firsts = read(in, in.readVarInt());
    long[] lengths = read(in, firsts.length);
    // The steps are read to the end of the range, and never overtaken by the sums.
    read(in, into, from + firsts.length, to);
    for (int ascent = 0, at = from; ascent < firsts.length; at += (int) lengths[ascent++]) {
      addUp(firsts[ascent], firsts.length - ascent - 1, into, at, at + (int) lengths[ascent]);
    }
  }

  private static void addUp(long first, int stepsAhead, long[] values, int from, int to) {
    long value = first;
    values[from] = value;
    for (int i = from + 1; i < to; i++) {
      value += values[i + stepsAhead];
      values[i] = value;
    }
  }

  private static void readOffsets(int tag, ByteReader in, long[] into, int from, int to) {
    long base = in.readSignedVarLong();
    long step = in.readVarLong();
    int parameter = in.readByte();
    if (tag == IntegerFormat.PLANES) {
      readPlanes(in, parameter, base, step, into, from, to);
      return;
    }
    ByteReader bits = BitPacking.readPadded(in);
    byte[] bytes = bits.array();
    int at = bits.position();
    switch (tag) {
      case IntegerFormat.PACKED ->
          BitPacking.unpack(bytes, at, parameter, base, step, into, from, to);
      case IntegerFormat.GOLOMB -> readGolomb(bytes, at, parameter, base, step, into, from, to);
      case IntegerFormat.FRAMES -> readFrames(bytes, at, parameter, base, step, into, from, to);

      default -> throw new IllegalArgumentException("no list of numbers has tag " + tag);
    }
  }

  private static void readGolomb(
      byte[] bytes, int at, int order, long base, long step, long[] into, int from, int to) {
    long bit = 8L * at;
    for (int i = from; i < to; i++) {
      long word = Bytes.getLong(bytes, (int) (bit >>> 3)) >>> (bit & 7);
      int zeros = Long.numberOfTrailingZeros(word);
      long top = 1L << (zeros + order);
      into[i] = base + step * ((top | (word >>> (zeros + 1) & (top - 1))) - (1L << order));
      bit += 2L * zeros + order + 1;
    }
  }

  private static void readPlanes(
      ByteReader in, int planes, long base, long step, long[] into, int from, int to) {
    byte[] plane = new byte[to - from];
    Arrays.fill(into, from, to, base);
    for (int shift = 0; shift < 8 * planes; shift += 8) {
      Compression.read(in, plane, plane.length);
      addPlane(plane, step << shift, into, from);
    }
  }

  private static void addPlane(byte[] plane, long unit, long[] into, int from) {
    for (int i = 0; i < plane.length; i++) {
      into[from + i] += unit * (plane[i] & 0xff);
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
        fillRuns(values, lengths, chars);
      }
      case IntegerFormat.PLANES -> readCharPlanes(in, chars);
      case IntegerFormat.PACKED -> {
        int base = (int) in.readSignedVarLong();
        int step = in.readVarInt();
        int width = in.readByte();
        ByteReader bits = BitPacking.readPadded(in);
        BitPacking.unpack(bits.array(), bits.position(), width, base, step, chars);
      }
      default -> {
        long[] values = new long[count];
        read(tag, in, values, 0, count);
        narrow(values, chars);
      }
    }
    return chars;
  }

  private static void readCharPlanes(ByteReader in, char[] chars) {
    int base = (int) in.readSignedVarLong();
    int step = in.readVarInt();
    int planes = in.readByte();
    byte[] plane = new byte[chars.length];
    Arrays.fill(chars, (char) base);
    Compression.read(in, plane, plane.length);
    addPlane(plane, step, chars);

    if (planes > 1) {
      Compression.read(in, plane, plane.length);
      addPlane(plane, step << 8, chars);
    }
  }

  private static void addPlane(byte[] plane, int unit, char[] into) {
    for (int i = 0; i < plane.length; i++) {
      into[i] = (char) (into[i] + unit * (plane[i] & 0xff));
    }
  }
}
