package dev.cordwood.server.ingest.sink;

import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Tenant;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/** Builders between batches, so that the next request finds its tables grown already. */
final class SpareBuilders {
  private final Queue<RowBatchBuilder> spare;
  private final long mostBytesEach;

  /** The spare builders hold at most an eighth as much again as the budget for ingestion. */
  SpareBuilders(long budget) {
    int count = Math.min(2 * Runtime.getRuntime().availableProcessors(), 16);
    spare = new ArrayBlockingQueue<>(count);
    mostBytesEach = Math.min(budget / 8 / count, 8 << 20);
  }

  RowBatchBuilder take(Tenant tenant) {
    RowBatchBuilder builder = spare.poll();
    if (builder == null) {
      return new RowBatchBuilder(tenant);
    }
    builder.setTenant(tenant);
    return builder;
  }

  /** Takes a builder that has just built its batch. */
  void giveBack(RowBatchBuilder builder) {
    if (builder.retainedBytes() <= mostBytesEach) {
      spare.offer(builder);
    }
  }
}
