package dev.cordwood.query.shard;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Inbox;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.sort.MergedSort;
import dev.cordwood.query.sort.Ordering;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a live tail over shards: their histories merged by time, and then all as it comes.
 */
public final class ShardedTail {
  private static final Pipe.Sort OLDEST_FIRST = Pipe.Sort.by(new SortKey(Fields.TIME, false));

  private final Answers history;
  private final Answers live;
  private final Queue<Consumer<TailEvents>> notices = new ConcurrentLinkedQueue<>();

  private ShardedTail(int shards, Table table, Execution execution) {
    history = new Answers(shards, table, execution);
    live = new Answers(shards, table, execution);
  }

  /**
   * Starts to follow when the flow is first read.
   *
   * @param fragment one without pipes
   * @param since which of the stored rows to begin with, if any
   */
  public static Flow of(
      Fragment fragment,
      @Nullable Filter since,
      TailEvents events,
      Shards shards,
      Table table,
      Execution execution) {
    Query query = fragment.query();
    Fragment stored =
        since == null
            ? null
            : fragment.withQuery(
                query.withFilter(Filter.and(since, query.filter())).then(OLDEST_FIRST));
    return Flow.deferred(
        () -> {
          ShardedTail tail = new ShardedTail(shards.count(), table, execution);
          tail.live.start(shard -> shards.follow(shard, stored, fragment, tail.new Reader(shard)));
          return MergedSort.of(tail.history.byShard(), Ordering.of(OLDEST_FIRST), execution)
              .andFinally(events::live)
              .followedBy(() -> tail.next(events));
        });
  }

  private List<Cursor> next(TailEvents events) {
    List<Batch> batches = live.inbox().takeAny();
    for (var notice = notices.poll(); notice != null; notice = notices.poll()) {
      notice.accept(events);
    }
    return batches == null ? List.of() : List.of(Cursor.of(batches.iterator()));
  }

  private final class Reader implements Shards.Listener {
    private final int shard;
    private Inbox.Sender sender;

    Reader(int shard) {
      this.shard = shard;
      this.sender = history.inbox().sender(shard);
    }

    @Override
    public void accepted() {
      sender.begin();
    }

    @Override
    public void batch(Batch batch) throws InterruptedException {
      sender.put(batch);
    }

    @Override
    public void historyEnded() {
      history.inbox().sender(shard).end();
      sender = live.inbox().sender(shard);
      sender.begin();
    }

    @Override
    public void notice(String kind, String message) {
      notices.add(events -> events.notice(kind, message));
      live.inbox().wake();
    }

    @Override
    public void omitted(String what) {
      notice("partial_response", "this tail lacks rows of " + what);
    }

    @Override
    public void counted(ScanCounters.Counter counter, long amount) {}
  }
}
