package dev.cordwood.server.select.tail;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.shard.TailHistory;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.rows.FieldOrder;
import dev.cordwood.server.select.rows.JsonLines;
import dev.cordwood.storage.block.TimeRange;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** LogsQL's live tail, in JSON lines. */
public final class TailRoute {
  private final Tails tails;

  public TailRoute(Tails tails) {
    this.tails = tails;
  }

  public void answer(Search search) {
    Parameters parameters = search.parameters();
    long now = parameters.now();
    QueryRequest request = leftOpen(search.requestAt(now), now);
    boolean sortKeys = !FieldOrder.isFixed(request.query());
    // Rows are pushed, however late they come, so there is no need to lag or to poll.
    parameters.duration("offset");
    parameters.duration("refresh_interval");
    long age = parameters.duration("start_offset");
    TimeRange recent = new TimeRange(Saturated.add(now, -age), Long.MAX_VALUE);
    search.reply().open("application/x-ndjson");
    tails.run(
        search,
        new Tail(
            search,
            request,
            age > 0 ? new TailHistory(recent, Pipe.NO_LIMIT) : null,
            () -> new JsonLines(sortKeys),
            notice -> Optional.of(JsonLines.notice(notice.kind(), notice.message()))));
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
