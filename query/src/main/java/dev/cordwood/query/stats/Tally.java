package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.Arrays;

/** A whole number for each group that adds up. */
abstract class Tally implements Accumulator {
  long[] totals = new long[0];

  @Override
  public void grow(int capacity) {
    totals = Arrays.copyOf(totals, capacity);
  }

  @Override
  public void writeState(int group, ByteBuilder out) {
    out.appendVarLong(totals[group]);
  }

  @Override
  public void mergeState(int group, ByteReader in) {
    totals[group] += in.readVarLong();
  }

  @Override
  public Column results(int from, int to) {
    return NumberColumn.ofIntegers(Arrays.copyOfRange(totals, from, to), to - from);
  }

  @Override
  public long retainedBytes() {
    return 8L * totals.length;
  }

  @Override
  public void absorb(Accumulator other, int[] groups) {
    long[] others = ((Tally) other).totals;
    for (int group = 0; group < groups.length; group++) {
      totals[groups[group]] += others[group];
    }
  }
}
