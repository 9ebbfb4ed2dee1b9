package dev.cordwood.server.select.tail;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.rows.FieldOrder;
import dev.cordwood.server.select.rows.JsonLines;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.TimeRange;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One live tail: the history that it asks for, and then each batch as it is acknowledged. */
final class Tail {
  private final Search search;
  private final Backlog backlog;
  private final QueryRequest request;
  private final @Nullable QueryRequest historyRequest;
  private final Supplier<JsonLines> encoders;
  private boolean started;

  Tail(Search search, Backlog backlog) {
    this.search = search;
    this.backlog = backlog;
    Parameters parameters = search.parameters();
    long now = parameters.now();
    request = leftOpen(search.requestAt(now), now);
    boolean sortKeys = !FieldOrder.isFixed(request.query());
    encoders = () -> new JsonLines(sortKeys);
    // Rows are pushed, however late they come, so there is no need to lag or to poll.
    parameters.duration("offset");
    parameters.duration("refresh_interval");
    long age = parameters.duration("start_offset");
    historyRequest = age > 0 ? since(Saturated.add(now, -age)) : null;
  }

  void run(Snapshot history) {
    RunningQuery live = search.prepare(request.withTimeout(ChronoUnit.FOREVER.getDuration()));
    search.onCancel(backlog::close);
    search.onShutdown(backlog::close);
    // Subqueries run before the first batch is asked for, and the timeout binds them.
    Thread timer = Thread.startVirtualThread(this::cancelUnlessStarted);
    try {
      live.follow(
          () -> {
            if (!started) {
              timer.interrupt();
              started = true;
              showHistory(history);
            }
            return next();
          },
          encoders,
          search.reply());
    } finally {
      timer.interrupt();
    }
    search.checkCancelled();
  }

  private void cancelUnlessStarted() {
    try {
      Thread.sleep(request.timeout());
      search.cancel("the tail's subqueries took longer than the limit on a query's time");
    } catch (InterruptedException _) {
      // It has started, or failed by itself.
    }
  }

  private void showHistory(Snapshot history) {
    search.reply().open("application/x-ndjson");
    search.reply().idle();
    if (historyRequest != null) {
      search.prepare(historyRequest, history).stream(encoders, search.reply());
    }
    history.close();
    search.stepAside();
  }

  private List<Block> next() {
    search.reply().idle();
    Backlog.Taken taken;
    try {
      taken = backlog.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new QueryException(QueryException.Kind.CANCELLED, "the tail was interrupted", e);
    }
    Backlog.Gap gap = taken.gap();
    if (gap != null) {
      String message =
          "this tail fell behind and skipped %d rows, matching or not, in %s"
              .formatted(gap.rows(), Printer.print(new Filter.Time(gap.times())));
      search.reply().accept(JsonLines.notice("rows_skipped", message));
    }
    return taken.blocks();
  }

  /** The stored rows from a time on, oldest first. Subqueries see what they see in the tail. */
  private QueryRequest since(long start) {
    Query query = request.query();
    List<Pipe> pipes = new ArrayList<>(query.pipes());
    pipes.addFirst(Pipe.Sort.by(new SortKey(Fields.TIME, false)));
    Filter recent = new Filter.Time(new TimeRange(start, Long.MAX_VALUE));
    QueryRequest history =
        request.withQuery(query.withFilter(Filter.and(recent, query.filter())).withPipes(pipes));
    search.checkTimeRange(history);
    return history;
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
