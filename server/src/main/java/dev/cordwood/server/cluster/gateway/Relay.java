package dev.cordwood.server.cluster.gateway;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.shard.Shards;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.query.tree.Pipe;
import java.util.ArrayList;
import java.util.List;

/**
 * Passes one node's answer on. It can hold the answer back while that is small, so that nothing of
 * it counts if the node dies and another copy has to be asked.
 */
final class Relay implements Shards.Listener {
  private static final long MOST_HELD_BYTES = 4 << 20;

  private final String node;
  private final Shards.Listener listener;
  private final List<Batch> held = new ArrayList<>();
  private boolean holds;
  private long heldBytes;
  private boolean passedRows;
  private boolean live;

  Relay(String node, Shards.Listener listener, boolean holds) {
    this.node = node;
    this.listener = listener;
    this.holds = holds;
  }

  /**
   * Whether no row of the answer comes before the node has read all, so that holding delays none.
   */
  static boolean comesAtOnce(Fragment fragment) {
    List<Pipe> pipes = fragment.query().pipes();
    return !pipes.isEmpty()
        && !PipeTraits.isRowwise(pipes.getLast())
        && !(pipes.getLast() instanceof Pipe.Limit);
  }

  boolean hasPassedRows() {
    return passedRows;
  }

  /** Whether it is a tail that is past its history. */
  boolean isLive() {
    return live;
  }

  /** Passes on what was held, and from now on all that comes. */
  void release() throws InterruptedException {
    holds = false;
    for (Batch batch : held) {
      batch(batch);
    }
    held.clear();
  }

  @Override
  public void batch(Batch batch) throws InterruptedException {
    if (!holds) {
      passedRows = true;
      listener.batch(batch);
      return;
    }
    held.add(batch);
    heldBytes += batch.retainedBytes();
    if (heldBytes > MOST_HELD_BYTES) {
      release();
    }
  }

  @Override
  public void accepted() {
    listener.accepted();
  }

  @Override
  public void counted(ScanCounters.Counter counter, long amount) {
    listener.counted(counter, amount);
  }

  @Override
  public void omitted(String what) {
    listener.omitted(what + " on the storage node " + node);
  }

  @Override
  public void historyEnded() {
    live = true;
    listener.historyEnded();
  }

  @Override
  public void notice(TailNotice notice) {
    String message = "on the storage node " + node + ", " + notice.message();
    listener.notice(new TailNotice(notice.kind(), message, notice.skipped()));
  }
}
