package dev.cordwood.server.select.about;

import dev.cordwood.query.plan.Planner;
import dev.cordwood.query.plan.Scope;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;

/** Tells which times a query selects, for a page that draws a time axis. */
public final class TimeRangeRoute {
  private TimeRangeRoute() {}

  /** The query's own bounds win; the arguments fill in those that it leaves open. */
  public static void answer(Search search) {
    Parameters parameters = search.parameters();
    Query plan =
        Planner.plan(
            search.requestAt(parameters.now()).query(), new Scope(TimeRange.ALL, Filter.ALL));
    TimeRange own =
        Trees.conjuncts(plan.filter()).stream()
            .map(filter -> filter instanceof Filter.Time(TimeRange range) ? range : TimeRange.ALL)
            .reduce(TimeRange.ALL, TimeRange::intersect);
    long start = own.min() == Long.MIN_VALUE ? parameters.time("start", own.min()) : own.min();
    long end = own.max() == Long.MAX_VALUE ? parameters.time("end", own.max()) : own.max();
    search.replyObject(
        json ->
            json.writeStringProperty("start", Rfc3339.format(start))
                .writeStringProperty("end", Rfc3339.format(end))
                .writeBooleanProperty("hasTimeFilter", !own.equals(TimeRange.ALL)));
  }
}
