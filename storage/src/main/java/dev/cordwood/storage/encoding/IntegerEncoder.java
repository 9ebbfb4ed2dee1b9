package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;

/** Picks the smallest {@link IntegerFormat} for a list. It keeps buffers, so one thread uses it. */
final class IntegerEncoder {
  /** Below this many values, a zstd frame's tables outweigh what they save. */
  private static final int FEWEST_FOR_PLANES = 128;

  private static final int FRAME = 32;

  /** Steps smaller than this are cheaper in zigzag form than their falls are on their own. */
  private static final int FEWEST_BITS_FOR_ASCENTS = 8;

  private static final int WIDEST_FOR_GOLOMB = IntegerFormat.WIDEST_CODE / 2 - 1;

  private final int[] countByWidth = new int[Long.SIZE + 1];
  private final ByteBuilder bits = new ByteBuilder();
  private long[] offsets = new long[0];
  private long[] deltas = new long[0];
  private long[] widened = new long[0];
  private byte[] plane = new byte[0];

  /** A buffer for {@code count} values, for callers whose values are not longs yet. */
  long[] buffer(int count) {
    widened = atLeast(widened, count);
    return widened;
  }

  private static long[] atLeast(long[] buffer, int count) {
    return buffer.length >= count ? buffer : new long[count + count / 4];
  }

  void write(long[] values, int from, int to, ByteBuilder out) {
    int runs = 1;
    for (int i = from + 1; i < to; i++) {
      runs += values[i] == values[i - 1] ? 0 : 1;
    }
    if (runs > 1 && runs <= (to - from) / 6) {
      writeRuns(values, from, to, runs, out);
    } else {
      writeDeltasOrPlain(values, from, to, out);
    }
  }

  private void writeRuns(long[] values, int from, int to, int runs, ByteBuilder out) {
    long[] runValues = new long[runs];
    long[] runLengths = new long[runs];
    for (int run = 0, at = from; run < runs; run++) {
      int start = at;
      while (at < to && values[at] == values[start]) {
        at++;
      }
      runValues[run] = values[start];
      runLengths[run] = (long) at - start;
    }
    out.append(IntegerFormat.RUNS);
    out.appendVarLong(runs);
    writeDeltasOrPlain(runValues, 0, runs, out);
    writePlain(runLengths, 0, runs, out);
  }

  private void writeDeltasOrPlain(long[] values, int from, int to, ByteBuilder out) {
    int count = to - from;
    if (count < 4) {
      writePlain(values, from, to, out);
      return;
    }
    long min = min(values, from, to);
    long plainBits = 0;
    long deltaBits = 0;
    int falls = 0;
    for (int i = from + 1; i < to; i++) {
      long delta = values[i] - values[i - 1];
      plainBits += width(values[i] - min);
      deltaBits += width(zigzag(delta));
      falls += (int) (delta >>> 63);
    }
    if (deltaBits + count / 2 + 8 >= plainBits) {
      writePlain(values, from, to, out);
      return;
    }

    deltas = atLeast(deltas, count);
    if (falls > 0 && falls <= count / 4 && deltaBits > (long) FEWEST_BITS_FOR_ASCENTS * count) {
      writeAscents(values, from, to, falls + 1, out);
      return;
    }
    // Planes shrug off a few large falls.
    boolean zigzag = falls > 0 && (count < FEWEST_FOR_PLANES || falls > count / 8);
    for (int i = from + 1; i < to; i++) {
      deltas[i - from - 1] = values[i] - values[i - 1];
    }
    out.append(IntegerFormat.DELTAS);
    out.appendSignedVarLong(values[from]);
    if (zigzag && commonStep(deltas, 0, count - 1, 0) == 1) {
      out.append(IntegerFormat.ZIGZAG);
      for (int i = 0; i < count - 1; i++) {
        deltas[i] = zigzag(deltas[i]);
      }
    }
    writePlain(deltas, 0, count - 1, out);
  }

  private void writeAscents(long[] values, int from, int to, int ascents, ByteBuilder out) {
    long[] firsts = new long[ascents];
    long[] lengths = new long[ascents];
    for (int i = from, ascent = -1, steps = 0; i < to; i++) {
      if (i == from || values[i] - values[i - 1] < 0) {
        firsts[++ascent] = values[i];
      } else {
        deltas[steps++] = values[i] - values[i - 1];
      }
      lengths[ascent]++;
    }
    out.append(IntegerFormat.ASCENTS);
    out.appendVarLong(ascents);
    writePlain(firsts, 0, ascents, out);
    writePlain(lengths, 0, ascents, out);
    writePlain(deltas, 0, to - from - ascents, out);
  }

  private void writePlain(long[] values, int from, int to, ByteBuilder out) {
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
    offsets = atLeast(offsets, count);
    Arrays.fill(countByWidth, 0);
    long allBits = 0;
    for (int i = 0; i < count; i++) {
      long offset = step == 1 ? values[from + i] - base : (values[from + i] - base) / step;
      offsets[i] = offset;
      allBits |= offset;
      countByWidth[width(offset)]++;
    }
    int tagAt = out.length();
    out.append(IntegerFormat.PLANES);
    out.appendSignedVarLong(base);
    out.appendVarLong(step);
    writeOffsets(count, width(allBits), tagAt, out);
  }

  private void writeOffsets(int count, int width, int tagAt, ByteBuilder out) {
    long packedBits = width <= IntegerFormat.WIDEST_CODE ? (long) count * width : Long.MAX_VALUE;
    int order = 0;
    long golombBits = Long.MAX_VALUE;
    for (int k = 0; width <= WIDEST_FOR_GOLOMB && k < width; k++) {
      long estimate = golombBits(k, width);
      if (estimate < golombBits) {
        golombBits = estimate;
        order = k;
      }
    }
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
      for (int frame = 0; frame < count; frame += FRAME) {
        int end = Math.min(count, frame + FRAME);
        int frameWidth = widest(frame, end);
        bits.append(frameWidth);
        BitPacking.pack(offsets, frame, end, frameWidth, bits);
      }
    }
    out.appendSized(bits.array(), 0, bits.length());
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
      for (int i = 0; i < count; i++) {
        plane[i] = (byte) (offsets[i] >>> shift);
      }
      Compression.PLANE.write(plane, 0, count, out);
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
  private static long commonStep(long[] values, int from, int to, long base) {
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

  private static long min(long[] values, int from, int to) {
    long min = Long.MAX_VALUE;
    for (int i = from; i < to; i++) {
      min = Math.min(min, values[i]);
    }
    return min;
  }

  private static int width(long unsigned) {
    return Long.SIZE - Long.numberOfLeadingZeros(unsigned);
  }

  private static long zigzag(long value) {
    return value << 1 ^ value >> 63;
  }
}
