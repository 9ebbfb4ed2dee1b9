package dev.cordwood.query.shard;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Inbox;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.sort.MergedSort;
import dev.cordwood.query.sort.Ordering;
import dev.cordwood.query.sort.Sorted;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a live tail over shards: their histories merged by time, and then all as it comes.
 */
public final class ShardedTail {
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
   * @param fragment one without pipes, unless the history is limited
   * @param wanted which of the stored rows to begin with, if any
   */
  public static Flow of(
      Fragment fragment,
      @Nullable TailHistory wanted,
      TailEvents events,
      Shards shards,
      Table table,
      Execution execution) {
    Fragment stored =
        wanted == null
            ? null
            : fragment.withQuery(wanted.narrowed(fragment.query()).then(wanted.byTime(null)));
    return Flow.deferred(
        () -> {
          ShardedTail tail = new ShardedTail(shards.count(), table, execution);
          tail.live.start(shard -> shards.follow(shard, stored, fragment, tail.new Reader(shard)));
          Flow merged = wanted == null ? List::of : tail.oldestFirst(wanted, execution);
          return merged
              .andFinally(tail::awaitEndOfHistory)
              .andFinally(events::live)
              .followedBy(() -> tail.next(events));
        });
  }

  private Flow oldestFirst(TailHistory wanted, Execution execution) {
    if (!wanted.isLimited()) {
      return MergedSort.of(history.byShard(), Ordering.of(wanted.byTime(null)), execution);
    }
    Flow newest =
        MergedSort.of(history.byShard(), Ordering.of(wanted.byTime(TailHistory.RANK)), execution);
    return Sorted.flow(
            newest,
            Ordering.of(TailHistory.LAST_RANK_FIRST),
            null,
            NeededFields.ALL,
            Phase.WHOLE,
            execution)
        .through(Step.mapping(() -> batch -> batch.without(TailHistory.RANK::equals)));
  }

  /** A shard's live rows wait behind those of its stored ones that did not make the limit. */
  private void awaitEndOfHistory() {
    while (history.inbox().takeAny() != null) {
      // They are dropped.
    }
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
    public void notice(TailNotice notice) {
      notices.add(events -> events.notice(notice));
      live.inbox().wake();
    }

    @Override
    public void omitted(String what) {
      notice(TailNotice.omitted(what));
    }

    @Override
    public void counted(ScanCounters.Counter counter, long amount) {}
  }
}
