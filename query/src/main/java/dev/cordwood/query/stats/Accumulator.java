package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;

/**
 * One function's state for groups numbered from zero, held column-wise. One lane adds to it; once
 * it is complete, any threads may read it at once. States of different lanes, spills or nodes meet
 * through {@link #absorb}, or {@link #writeState} and {@link #mergeState}.
 */
public interface Accumulator {
  /** Makes room for so many groups. New ones have seen no row. */
  void grow(int capacity);

  /** Adds each selected row to the group at its place in {@code groups}. */
  void add(Batch batch, int[] groups);

  /** Adds all selected rows to one group, or returns false if it has no shortcut for that. */
  default boolean addToOne(Batch batch, int group) {
    return false;
  }

  /** Whether all that matters of the rows is how many they are, so that {@link #addRows} works. */
  default boolean onlyCountsRows() {
    return false;
  }

  default void addRows(int group, int count) {
    throw new UnsupportedOperationException();
  }

  /**
   * Merges in each group of another state of this function, as the one at its place in {@code
   * groups}. The other is of no use afterwards.
   */
  default void absorb(Accumulator other, int[] groups) {
    ByteBuilder state = new ByteBuilder();
    for (int group = 0; group < groups.length; group++) {
      state.clear();
      other.writeState(group, state);
      mergeState(groups[group], new ByteReader(state.array(), 0, state.length()));
    }
  }

  void writeState(int group, ByteBuilder out);

  void mergeState(int group, ByteReader in);

  /** The results of the groups {@code [from, to)}. */
  Column results(int from, int to);

  long retainedBytes();
}
