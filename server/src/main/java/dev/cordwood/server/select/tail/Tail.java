package dev.cordwood.server.select.tail;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.scan.BlockFeed;
import dev.cordwood.query.shard.TailEvents;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.rows.FieldOrder;
import dev.cordwood.server.select.rows.JsonLines;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.TimeRange;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One live tail: the history that it asks for, and then each batch as it is acknowledged. */
final class Tail {
  private static final String TYPE = "application/x-ndjson";

  private final Search search;
  private final QueryRequest request;

  /** Which of the stored rows it begins with. */
  private final @Nullable Filter since;

  private final Supplier<JsonLines> encoders;
  private final Thread timer = Thread.ofVirtual().unstarted(this::cancelUnlessStarted);
  private boolean started;
  private volatile boolean stopping;

  Tail(Search search) {
    this.search = search;
    Parameters parameters = search.parameters();
    long now = parameters.now();
    request = leftOpen(search.requestAt(now), now);
    boolean sortKeys = !FieldOrder.isFixed(request.query());
    encoders = () -> new JsonLines(sortKeys);
    // Rows are pushed, however late they come, so there is no need to lag or to poll.
    parameters.duration("offset");
    parameters.duration("refresh_interval");
    long age = parameters.duration("start_offset");
    since =
        age > 0 ? new Filter.Time(new TimeRange(Saturated.add(now, -age), Long.MAX_VALUE)) : null;
    if (since != null) {
      search.checkTimeRange(history(since));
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
          return feed.take(JsonLines::notice);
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
          public void notice(String kind, String message) {
            search.reply().accept(JsonLines.notice(kind, message));
            search.reply().idle();
          }
        };
    search.onShutdown(
        () -> {
          stopping = true;
          search.cancel("the server is stopping");
        });
    search.reply().open(TYPE);
    try {
      follow(live -> live.followShards(since, request.timeout(), events, encoders, search.reply()));
    } catch (QueryException e) {
      if (!stopping) {
        throw e;
      }
    }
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

  private void showHistory(Snapshot history) {
    search.reply().open(TYPE);
    search.reply().idle();
    if (since != null) {
      search.prepare(history(since), history).stream(encoders, search.reply());
    }
    history.close();
    search.stepAside();
  }

  /** The stored rows that pass a filter, oldest first. Subqueries see what they see in the tail. */
  private QueryRequest history(Filter recent) {
    Query query = request.query();
    List<Pipe> pipes = new ArrayList<>(query.pipes());
    pipes.addFirst(Pipe.Sort.by(new SortKey(Fields.TIME, false)));
    return request.withQuery(query.withFilter(Filter.and(recent, query.filter())).withPipes(pipes));
  }

  /** A filter such as {@code _time:5m} ends now, and for a tail now moves on. */
  private static QueryRequest leftOpen(QueryRequest request, long now) {
    UnaryOperator<Filter> open =
        filter ->
            Trees.mapLeaves(
                filter,
                leaf ->
                    (leaf instanceof Filter.Time(TimeRange range)
                            && (range.max() == now || range.max() == now - 1))
                        ? new Filter.Time(new TimeRange(range.min(), Long.MAX_VALUE))
                        : leaf);
    return new QueryRequest(
        Trees.mapFilters(request.query(), open),
        request.tenant(),
        request.times(),
        open.apply(request.extraFilter()),
        request.hiddenFields(),
        request.allowPartial(),
        request.timeout());
  }
}
