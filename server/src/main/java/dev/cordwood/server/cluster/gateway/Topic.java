package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cluster.wire.PartitionRange;
import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.storage.block.RowBatch;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The replicated log that a gateway writes to, in place of the nodes. */
public interface Topic {
  /** Completes once the log has the rows for good, or fails with an IOException. */
  CompletableFuture<Void> append(RowBatch batch);

  /** Has every copy of every shard run the task, after the rows that came before it. */
  void announce(DeleteTask task) throws IOException;

  /** As of all the rows that have been acknowledged; null if the log has never been reached. */
  @Nullable Ends ends();

  /** Where the partitions end. */
  interface Ends {
    int partitions();

    /** The marks of a node that has read these partitions to their ends. */
    Map<String, Long> within(PartitionRange range);
  }
}
