package dev.cordwood.query.plan;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.QueryOptions;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.TimeRange;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What a request imposes on a query and on all its subqueries.
 *
 * @param times binds each that does not set {@code ignore_global_time_filter}
 * @param extraFilter binds each whatever its options, and {@code time_offset} does not move it
 */
public record Scope(TimeRange times, Filter extraFilter) {
  /** The query with this scope and its own options worked into the filter of each (sub)query. */
  Query bind(Query query) {
    return bind(query, QueryOptions.NONE);
  }

  private Query bind(Query query, QueryOptions outer) {
    QueryOptions own = query.options();
    QueryOptions options = own.inheriting(outer);
    Filter global = own.globalFilter();
    if (global != null) {
      // Its own subqueries cannot be bound by it.
      QueryOptions unbound = options.withGlobalFilter(null);
      options = options.withGlobalFilter(Trees.mapSubqueries(global, each -> bind(each, unbound)));
    }
    QueryOptions inherited = options;
    Query bound =
        Trees.mapSubqueries(
            query.withOptions(options.withGlobalFilter(null)), each -> bind(each, inherited));
    boolean timeless =
        times.equals(TimeRange.ALL) || Objects.equals(options.ignoreGlobalTimeFilter(), true);
    Filter filter =
        allOf(
            timeless ? Filter.ALL : new Filter.Time(times),
            Objects.requireNonNullElse(options.globalFilter(), Filter.ALL),
            bound.filter());
    long offset = Objects.requireNonNullElse(options.timeOffset(), 0L);
    return bound.withFilter(
        allOf(extraFilter, Trees.mapLeaves(filter, leaf -> earlier(leaf, offset))));
  }

  static Filter allOf(Filter... filters) {
    return Filter.and(Stream.of(filters).filter(each -> !each.equals(Filter.ALL)).toList());
  }

  private static Filter earlier(Filter filter, long offset) {
    return switch (filter) {
      case Filter.Time(TimeRange range) ->
          new Filter.Time(
              new TimeRange(earlier(range.min(), offset), earlier(range.max(), offset)));
      case Filter.DayRange day ->
          new Filter.DayRange(day.first(), day.last(), Saturated.add(day.offset(), offset));
      case Filter.WeekRange week ->
          new Filter.WeekRange(week.first(), week.last(), Saturated.add(week.offset(), offset));
      default -> filter;
    };
  }

  private static long earlier(long time, long offset) {
    return time == Long.MIN_VALUE || time == Long.MAX_VALUE ? time : Saturated.add(time, -offset);
  }
}
