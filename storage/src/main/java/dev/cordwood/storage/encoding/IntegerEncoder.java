package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;

/** Picks the smallest {@link IntegerFormat} for a list. It keeps buffers, so one thread uses it. */
final class IntegerEncoder {

  /** Steps smaller than this are cheaper in zigzag form than their falls are on their own. */
  private static final int FEWEST_BITS_FOR_ASCENTS = 8;

  private final OffsetEncoder plain = new OffsetEncoder();

  private long[] deltas = new long[0];
  private long[] widened = new long[0];

  /** A buffer for {@code count} values, for callers whose values are not longs yet. */
  long[] buffer(int count) {
    widened = OffsetEncoder.atLeast(widened, count);
    return widened;
  }

  void write(long[] values, int from, int to, ByteBuilder out) {
    int runs = countRuns(values, from, to);

    if (runs > 1 && runs <= (to - from) / 6) {
      writeRuns(values, from, to, runs, out);
    } else {
      writeDeltasOrPlain(values, from, to, out);
    }
  }

  // The loops of this class are methods of their own, which Java compiles in a fraction of the
  // time.
  private static int countRuns(long[] values, int from, int to) {
    int runs = 1;
    for (int i = from + 1; i < to; i++) {
      runs += values[i] == values[i - 1] ? 0 : 1;
    }
    return runs;
  }

  private void writeRuns(long[] values, int from, int to, int runs, ByteBuilder out) {
    long[] runValues = new long[runs];
    long[] runLengths = new long[runs];
    findRuns(values, from, to, runValues, runLengths);

    out.append(IntegerFormat.RUNS);
    out.appendVarLong(runs);
    writeDeltasOrPlain(runValues, 0, runs, out);
    plain.write(runLengths, 0, runs, out);
  }

  private static void findRuns(
      long[] values, int from, int to, long[] runValues, long[] runLengths) {
    for (int run = 0, at = from; at < to; run++) {
      int start = at;
      while (at < to && values[at] == values[start]) {
        at++;
      }
      runValues[run] = values[start];
      runLengths[run] = (long) at - start;
    }
  }

  /** The bits that a list needs as it is and as steps, and how many of the steps go down. */
  private record Shape(long plainBits, long deltaBits, int falls) {
    static Shape of(long[] values, int from, int to) {
      long min = OffsetEncoder.min(values, from, to);
      long plainBits = 0;
      long deltaBits = 0;
      int falls = 0;
      for (int i = from + 1; i < to; i++) {
        long delta = values[i] - values[i - 1];
        plainBits += OffsetEncoder.width(values[i] - min);
        deltaBits += OffsetEncoder.width(zigzag(delta));
        falls += (int) (delta >>> 63);
      }
      return new Shape(plainBits, deltaBits, falls);
    }
  }

  private void writeDeltasOrPlain(long[] values, int from, int to, ByteBuilder out) {
    int count = to - from;
    Shape shape = Shape.of(values, from, to);
    int falls = shape.falls;
    if (count < 4 || shape.deltaBits + count / 2 + 8 >= shape.plainBits) {
      plain.write(values, from, to, out);
      return;
    }

    deltas = OffsetEncoder.atLeast(deltas, count);
    if (falls > 0
        && falls <= count / 4
        && shape.deltaBits > (long) FEWEST_BITS_FOR_ASCENTS * count) {
      writeAscents(values, from, to, falls + 1, out);
      return;
    }
    // Planes shrug off a few large falls.
    boolean zigzag = falls > 0 && (count < OffsetEncoder.FEWEST_FOR_PLANES || falls > count / 8);
    findDeltas(values, from, to);
    out.append(IntegerFormat.DELTAS);
    out.appendSignedVarLong(values[from]);
    if (zigzag && OffsetEncoder.commonStep(deltas, 0, count - 1, 0) == 1) {
      out.append(IntegerFormat.ZIGZAG);
      zigzagDeltas(count - 1);
    }
    plain.write(deltas, 0, count - 1, out);
  }

  private void findDeltas(long[] values, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      deltas[i - from - 1] = values[i] - values[i - 1];
    }
  }

  private void zigzagDeltas(int count) {
    for (int i = 0; i < count; i++) {
      deltas[i] = zigzag(deltas[i]);
    }
  }

  private void findAscents(long[] values, int from, int to, long[] firsts, long[] lengths) {
    for (int i = from, ascent = -1, steps = 0; i < to; i++) {
      if (i == from || values[i] - values[i - 1] < 0) {
        firsts[++ascent] = values[i];
      } else {
        deltas[steps++] = values[i] - values[i - 1];
      }
      lengths[ascent]++;
    }
  }

  private void writeAscents(long[] values, int from, int to, int ascents, ByteBuilder out) {
    long[] firsts = new long[ascents];
    long[] lengths = new long[ascents];
    findAscents(values, from, to, firsts, lengths);

    out.append(IntegerFormat.ASCENTS);
    out.appendVarLong(ascents);
    plain.write(firsts, 0, ascents, out);
    plain.write(lengths, 0, ascents, out);
    plain.write(deltas, 0, to - from - ascents, out);
  }

  private static long zigzag(long value) {
    return value << 1 ^ value >> 63;
  }
}
