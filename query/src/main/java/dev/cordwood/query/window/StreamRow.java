package dev.cordwood.query.window;

import dev.cordwood.storage.block.Block;

/** Where a row of a stream is. Rows are ordered by time, then arrival. */
record StreamRow(long time, Block block, int row) implements Comparable<StreamRow> {
  @Override
  public int compareTo(StreamRow other) {
    return time != other.time
        ? Long.compare(time, other.time)
        : Long.compare(block.position() + row, other.block.position() + other.row);
  }
}
