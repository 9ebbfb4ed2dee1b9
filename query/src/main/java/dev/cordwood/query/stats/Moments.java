package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import java.util.Arrays;
import java.util.List;

/** A few doubles for each group, which the numbers in some fields update one by one. */
abstract class Moments implements Accumulator {
  static final int WIDTH = 3;

  private final List<FieldPattern> fields;
  private final Numbers numbers = new Numbers();

  /** Each group's doubles side by side. The first is the count of its numbers. */
  double[] states = new double[0];

  Moments(List<FieldPattern> fields) {
    this.fields = fields;
  }

  /** Merges a state into the one that starts at {@code at}. A lone number is {@code (1, it, 0)}. */
  abstract void merge(int at, double count, double second, double third);

  /** The result of the state that starts at {@code at}, which has seen a number. */
  abstract double result(int at);

  @Override
  public void grow(int capacity) {
    states = Arrays.copyOf(states, Math.multiplyExact(WIDTH, capacity));
  }

  @Override
  public void add(Batch batch, int[] groups) {
    for (Column column : batch.columns(fields)) {
      double[] values = numbers.of(batch, column);
      for (int i = 0; i < batch.count(); i++) {
        if (!Double.isNaN(values[i])) {
          merge(WIDTH * groups[i], 1, values[i], 0);
        }
      }
    }
  }

  @Override
  public void writeState(int group, ByteBuilder out) {
    for (int at = WIDTH * group; at < WIDTH * (group + 1); at++) {
      out.appendLong(Double.doubleToRawLongBits(states[at]));
    }
  }

  @Override
  public void mergeState(int group, ByteReader in) {
    double count = Double.longBitsToDouble(in.readLong());
    double second = Double.longBitsToDouble(in.readLong());
    double third = Double.longBitsToDouble(in.readLong());
    if (count > 0) {
      merge(WIDTH * group, count, second, third);
    }
  }

  @Override
  public Column results(int from, int to) {
    double[] results = new double[to - from];
    for (int i = 0; i < results.length; i++) {
      int at = WIDTH * (from + i);
      results[i] = states[at] == 0 ? Double.NaN : result(at);
    }
    return new FloatColumn(results, results.length);
  }

  @Override
  public long retainedBytes() {
    return 8L * states.length;
  }

  @Override
  public void absorb(Accumulator other, int[] groups) {
    double[] others = ((Moments) other).states;
    for (int group = 0; group < groups.length; group++) {
      int at = WIDTH * group;
      if (others[at] > 0) {
        merge(WIDTH * groups[group], others[at], others[at + 1], others[at + 2]);
      }
    }
  }
}
