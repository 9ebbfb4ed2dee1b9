package dev.cordwood.server.select.tail;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.scan.BlockFeed;
import dev.cordwood.query.shard.TailEvents;
import dev.cordwood.query.shard.TailHistory;
import dev.cordwood.query.shard.TailNotice;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.Snapshot;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One live tail: the history that it asks for, and then each batch as it is acknowledged. It writes
 * to a reply that has been opened, in whatever form.
 */
final class Tail {
  private final Search search;
  private final QueryRequest request;
  private final @Nullable TailHistory history;
  private final Supplier<? extends Encoder<byte[]>> encoders;
  private final Function<TailNotice, Optional<byte[]>> notices;
  private final Thread timer = Thread.ofVirtual().unstarted(this::cancelUnlessStarted);
  private boolean started;
  private volatile boolean stopping;

  Tail(
      Search search,
      QueryRequest request,
      @Nullable TailHistory history,
      Supplier<? extends Encoder<byte[]>> encoders,
      Function<TailNotice, Optional<byte[]>> notices) {
    this.search = search;
    this.request = request;
    this.history = history;
    this.encoders = encoders;
    this.notices = notices;
    if (history != null) {
      search.checkTimeRange(stored(history));
    }
  }

  void run(Feed feed) {
    BlockFeed blocks =
        () -> {
          if (!started) {
            timer.interrupt();
            started = true;
            showHistory(feed.history());
          }
          return feed.take(this::tell);
        };
    follow(live -> live.follow(blocks, encoders, search.reply()));
    search.checkCancelled();
  }

  void runOverShards() {
    TailEvents events =
        new TailEvents() {
          @Override
          public void live() {
            timer.interrupt();
            search.reply().idle();
            search.stepAside();
          }

          @Override
          public void notice(TailNotice notice) {
            tell(notice);
            search.reply().idle();
          }
        };
    search.onShutdown(
        () -> {
          stopping = true;
          search.cancel("the server is stopping");
        });
    try {
      follow(
          live -> live.followShards(history, request.timeout(), events, encoders, search.reply()));
    } catch (QueryException e) {
      if (!stopping) {
        throw e;
      }
    }
  }

  private void tell(TailNotice notice) {
    notices.apply(notice).ifPresent(search.reply()::accept);
  }

  private void follow(Consumer<RunningQuery> work) {
    RunningQuery live = search.prepare(request.withTimeout(ChronoUnit.FOREVER.getDuration()));
    // Subqueries run before the first batch is asked for, and the timeout binds them.
    timer.start();
    try {
      work.accept(live);
    } finally {
      timer.interrupt();
    }
  }

  private void cancelUnlessStarted() {
    try {
      Thread.sleep(request.timeout());
      search.cancel(
          "the tail's subqueries or history took longer than the limit on a query's time");
    } catch (InterruptedException _) {
      // It has started, or failed by itself.
    }
  }

  private void showHistory(Snapshot snapshot) {
    search.reply().idle();
    if (history != null) {
      RunningQuery query = search.prepare(stored(history), snapshot);
      query.stream(encoders, search.reply());
      query.omissions().forEach(what -> tell(TailNotice.omitted(what)));
    }
    snapshot.close();
    search.stepAside();
  }

  /** Its subqueries see what they see in the tail. */
  private QueryRequest stored(TailHistory wanted) {
    return request.withQuery(wanted.of(request.query()));
  }
}
