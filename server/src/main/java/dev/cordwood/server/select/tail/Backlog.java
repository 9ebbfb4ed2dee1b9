package dev.cordwood.server.select.tail;

import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.RowBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The batches that one tail has yet to show. Adding never waits: when the backlog is full, its
 * oldest batches go, so that all tails of a tenant hold the same newest ones.
 */
final class Backlog {
  /** What is taken stays in memory for as long as the reader stalls. */
  private static final long MOST_TAKEN_BYTES = 256 << 10;

  /** The next batches, after a gap or not. There are none only once the backlog is closed. */
  record Taken(TailNotice.@Nullable Skipped gap, List<Block> blocks) {}

  private record Entry(RowBatch batch, long bytes) {}

  private final LongSupplier mostBytes;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private long bytes;
  private TailNotice.@Nullable Skipped gap;
  private boolean closed;

  Backlog(LongSupplier mostBytes) {
    this.mostBytes = mostBytes;
  }

  synchronized void add(RowBatch batch) {
    if (closed) {
      return;
    }
    Entry entry = new Entry(batch, batch.retainedBytes());
    entries.add(entry);
    bytes += entry.bytes;
    while (bytes > mostBytes.getAsLong() && entries.size() > 1) {
      RowBatch dropped = remove();
      gap =
          gap == null
              ? new TailNotice.Skipped(dropped.rows(), dropped.timeRange())
              : new TailNotice.Skipped(
                  gap.rows() + dropped.rows(), gap.times().span(dropped.timeRange()));
    }
    notifyAll();
  }

  synchronized Taken take() throws InterruptedException {
    while (entries.isEmpty() && !closed) {
      wait();
    }
    List<Block> blocks = new ArrayList<>();
    for (long before = bytes; !entries.isEmpty() && before - bytes < MOST_TAKEN_BYTES; ) {
      blocks.add(remove());
    }
    Taken taken = new Taken(gap, blocks);
    gap = null;
    return taken;
  }

  /** Takes no more batches. Those that it has can still be taken. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }

  private RowBatch remove() {
    Entry entry = entries.remove();
    bytes -= entry.bytes;
    return entry.batch;
  }
}
