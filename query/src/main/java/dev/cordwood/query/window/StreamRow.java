package dev.cordwood.query.window;

import dev.cordwood.storage.block.Block;

/** Where a row of a stream is. Rows are ordered by time, then arrival. */
record StreamRow(long time, long arrival, Block block) implements Comparable<StreamRow> {
  static StreamRow of(long time, Block block, int row) {
    return new StreamRow(time, block.position() + row, block);
  }

  int row() {
    return (int) (arrival - block.position());
  }

  @Override
  public int compareTo(StreamRow other) {
    return time != other.time
        ? Long.compare(time, other.time)
        : Long.compare(arrival, other.arrival);
  }
}
