package dev.cordwood.server.select.tail;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Snapshot;
import java.util.List;
import java.util.function.Consumer;

/** A tenant's stored rows, and then each batch as it is acknowledged. */
public final class Feed {
  private final Search search;
  private final Snapshot history;
  private final Backlog backlog;

  Feed(Search search, Snapshot history, Backlog backlog) {
    this.search = search;
    this.history = history;
    this.backlog = backlog;
  }

  /** The rows that {@link #take} will not give. Close it early: it keeps merged files on disk. */
  public Snapshot history() {
    return history;
  }

  /**
   * Flushes the reply and waits for more rows; there are none once the request must end.
   *
   * @param notices is told of rows that were skipped
   */
  public List<Block> take(Consumer<TailNotice> notices) {
    search.reply().idle();
    Backlog.Taken taken;
    try {
      taken = backlog.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new QueryException(QueryException.Kind.CANCELLED, "the tail was interrupted", e);
    }
    if (taken.gap() != null) {
      notices.accept(TailNotice.of(taken.gap()));
    }
    return taken.blocks();
  }
}
