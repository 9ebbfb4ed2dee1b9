package dev.cordwood.query.shard;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.scan.ScanCounters;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a cluster as one query sees them: each row is in exactly one shard. A call blocks
 * until the shard's answer has ended, and is stopped by an interrupt. It fails with {@link
 * QueryException}.
 */
public interface Shards {
  int count();

  void ask(int shard, Fragment fragment, Listener listener) throws InterruptedException;

  /** Gives the stored rows of {@code history}, and then those of {@code live} as they arrive. */
  void follow(int shard, @Nullable Fragment history, Fragment live, Listener listener)
      throws InterruptedException;

  /** Takes one shard's answer. */
  interface Listener {
    /** A node has taken the work on. */
    void accepted();

    /** Waits while the query has enough to do. */
    void batch(Batch batch) throws InterruptedException;

    void counted(ScanCounters.Counter counter, long amount);

    /** The answer lacks the rows of what this names. */
    void omitted(String what);

    /** In a tail, all that follows is live. */
    default void historyEnded() {}

    /** In a tail, something that its reader must be told. */
    default void notice(TailNotice notice) {}
  }
}
