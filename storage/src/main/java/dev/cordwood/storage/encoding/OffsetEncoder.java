package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;

/** Writes a list as offsets from its minimum, in the best layout that {@link IntegerFormat} has. */
final class OffsetEncoder {
  /** Below this many values, a zstd frame's tables outweigh what they save. */
  static final int FEWEST_FOR_PLANES = 128;

  /**
   * Golomb codes take several times as long to read as the others, which only a short list hides.
   */
  private static final int MOST_FOR_GOLOMB = 512;

  private static final int FRAME = 32;
  private static final int WIDEST_FOR_GOLOMB = IntegerFormat.WIDEST_CODE / 2 - 1;

  private final int[] countByWidth = new int[Long.SIZE + 1];
  private final ByteBuilder bits = new ByteBuilder();
  private long[] offsets = new long[0];
  private byte[] plane = new byte[0];

  static long[] atLeast(long[] buffer, int count) {
    return buffer.length >= count ? buffer : new long[count + count / 4];
  }

  void write(long[] values, int from, int to, ByteBuilder out) {
    int count = to - from;
    if (count == 0) {
      return;
    }
    long base = min(values, from, to);
    long step = commonStep(values, from, to, base);
    if (step == 0) {
      out.append(IntegerFormat.CONSTANT);
      out.appendSignedVarLong(base);
      return;
    }
    int width = findOffsets(values, from, count, base, step);

    int tagAt = out.length();
    out.append(IntegerFormat.PLANES);
    out.appendSignedVarLong(base);
    out.appendVarLong(step);
    writeOffsets(count, width, tagAt, out);
  }

  /** Returns the width of the largest. */
  private int findOffsets(long[] values, int from, int count, long base, long step) {
    offsets = atLeast(offsets, count);
    long allBits = 0;
    for (int i = 0; i < count; i++) {
      long offset = step == 1 ? values[from + i] - base : (values[from + i] - base) / step;
      offsets[i] = offset;
      allBits |= offset;
    }
    return width(allBits);
  }

  private void writeOffsets(int count, int width, int tagAt, ByteBuilder out) {
    long packedBits = width <= IntegerFormat.WIDEST_CODE ? (long) count * width : Long.MAX_VALUE;
    int order =
        width <= WIDEST_FOR_GOLOMB && count <= MOST_FOR_GOLOMB ? bestOrder(count, width) : -1;
    long golombBits = order < 0 ? Long.MAX_VALUE : golombBits(order, width);

    long frameBits = width <= IntegerFormat.WIDEST_CODE ? frameBits(count) : Long.MAX_VALUE;
    long quickBits = Math.min(packedBits, frameBits);
    int start = out.length();
    if (count >= FEWEST_FOR_PLANES || width > IntegerFormat.WIDEST_CODE) {
      writePlanes(count, width, out);
      long planeBits = 8L * (out.length() - start);
      // What is slower to read must win by a margin: planes over packing, and Golomb codes over
      // both.
      if (planeBits + planeBits / 12 < quickBits && planeBits - planeBits / 16 < golombBits) {
        return;
      }
      out.setLength(start);
      quickBits -= quickBits / 8;
    }
    bits.clear();
    if (golombBits < quickBits) {
      out.array()[tagAt] = IntegerFormat.GOLOMB;
      out.append(order);
      writeGolomb(count, order);
    } else if (packedBits <= frameBits) {
      out.array()[tagAt] = IntegerFormat.PACKED;
      out.append(width);
      BitPacking.pack(offsets, 0, count, width, bits);
    } else {
      out.array()[tagAt] = IntegerFormat.FRAMES;
      out.append(FRAME);
      writeFrames(count);
    }
    out.appendSized(bits.array(), 0, bits.length());
  }

  private void writeFrames(int count) {
    for (int frame = 0; frame < count; frame += FRAME) {
      int end = Math.min(count, frame + FRAME);
      int width = widest(frame, end);
      bits.append(width);
      BitPacking.pack(offsets, frame, end, width, bits);
    }
  }

  private void countWidths(int count) {
    Arrays.fill(countByWidth, 0);
    for (int i = 0; i < count; i++) {
      countByWidth[width(offsets[i])]++;
    }
  }

  /** Also readies {@link #golombBits}. */
  private int bestOrder(int count, int width) {
    countWidths(count);
    int best = 0;
    long fewest = Long.MAX_VALUE;
    for (int order = 0; order < width; order++) {
      long estimate = golombBits(order, width);
      best = estimate < fewest ? order : best;
      fewest = Math.min(fewest, estimate);
    }
    return best;
  }

  private long frameBits(int count) {
    long total = 0;
    for (int frame = 0; frame < count; frame += FRAME) {
      int end = Math.min(count, frame + FRAME);
      total += Byte.SIZE + (long) widest(frame, end) * (end - frame);
    }
    return total;
  }

  private int widest(int from, int to) {
    long all = 0;
    for (int i = from; i < to; i++) {
      all |= offsets[i];
    }
    return width(all);
  }

  private long golombBits(int order, int widest) {
    long total = 0;
    for (int width = 0; width <= widest; width++) {
      int length = width <= order ? order + 1 : Math.max(2 * width - order, order + 3);
      total += (long) countByWidth[width] * length;
    }
    return total;
  }

  private void writePlanes(int count, int width, ByteBuilder out) {
    if (plane.length < count) {
      plane = new byte[offsets.length];
    }
    out.append(Math.ceilDiv(width, 8));
    for (int shift = 0; shift < width; shift += 8) {
      fillPlane(count, shift);
      Compression.PLANE.write(plane, 0, count, out);
    }
  }

  private void fillPlane(int count, int shift) {
    for (int i = 0; i < count; i++) {
      plane[i] = (byte) (offsets[i] >>> shift);
    }
  }

  private void writeGolomb(int count, int order) {
    byte[] buffer = bits.reserve(count * 7 + 16);
    int at = 0;
    long pending = 0;
    int pendingBits = 0;
    for (int i = 0; i < count; i++) {
      long shifted = offsets[i] + (1L << order);
      int lowBits = width(shifted) - 1;
      int zeros = lowBits - order;
      long code = ((shifted ^ 1L << lowBits) << 1 | 1) << zeros;

      pending |= code << pendingBits;
      pendingBits += zeros + 1 + lowBits;
      Bytes.putLong(buffer, at, pending);
      at += pendingBits >>> 3;
      pending >>>= pendingBits & ~7;
      pendingBits &= 7;
    }
    bits.setLength(pendingBits == 0 ? at : at + 1);
  }

  /** The greatest divisor of every value's distance from {@code base}; zero if all equal it. */
  static long commonStep(long[] values, int from, int to, long base) {
    long step = 0;
    for (int i = from; i < to && step != 1; i++) {
      long rest = Math.abs(values[i] - base);
      if (rest < 0 || (values[i] >= base) != (values[i] - base >= 0)) {
        return 1; // The distance does not fit a signed long.
      }
      for (long divisor = step; divisor != 0; ) {
        long remainder = rest % divisor;
        rest = divisor;
        divisor = remainder;
      }
      step = rest;
    }
    return step;
  }

  static long min(long[] values, int from, int to) {
    long min = Long.MAX_VALUE;
    for (int i = from; i < to; i++) {
      min = Math.min(min, values[i]);
    }
    return min;
  }

  static int width(long unsigned) {
    return Long.SIZE - Long.numberOfLeadingZeros(unsigned);
  }
}
