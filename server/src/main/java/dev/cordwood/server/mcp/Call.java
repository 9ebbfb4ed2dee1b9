package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.plan.Planner;
import dev.cordwood.query.plan.Scope;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.TimeLiterals;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.series.HitsRoute;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.time.ZoneId;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** One call of a tool, and the ways in which all tools read their queries and times. */
record Call(
    Search search,
    Inputs inputs,
    Answer answer,
    Supplier<Snapshot> snapshots,
    BiFunction<Search, String, Query> sql) {
  private static final long USUAL_SPAN = Durations.HOUR;

  long now() {
    return search.parameters().now();
  }

  long time(String name, long otherwise) {
    String text = inputs.text(name).strip();
    if (text.isEmpty()) {
      return otherwise;
    }
    TimeRange named = TimeLiterals.parse(text, now(), ZoneId.systemDefault());
    if (named == null) {
      throw inputs.expected(
          name, "a time such as 2026-01-05T10:00:00Z, now, or 15m for 15 minutes ago");
    }
    return named.min();
  }

  long duration(String name, long otherwise) {
    String text = inputs.text(name).strip();
    long nanos = text.isEmpty() ? otherwise : Durations.parse(text);
    if (nanos <= 0) {
      throw inputs.expected(name, "a duration such as 30s, 5m or 1d");
    }
    return nanos;
  }

  /** The argument {@code query} as LogsQL. As on the HTTP routes, its times count from the end. */
  Query logsQl() {
    String text = search.queryText(inputs.text("query").isBlank() ? "*" : inputs.text("query"));
    long end = time("end", now());
    return Advice.parsing(Advice.LOGSQL, () -> LogsQl.parse(text, end, ZoneId.systemDefault()));
  }

  /** The same up to the first pipe after which its rows are no longer logs. */
  Query logs() {
    Query whole = logsQl();
    Query logs = HitsRoute.whileTimed(whole);
    if (logs.pipes().size() < whole.pipes().size()) {
      answer.note(
          "This tool counts logs, so it left out the pipes from the first that groups, sorts, limits or drops _time.");
    }
    return logs;
  }

  /** From {@code start} to before {@code end}, or else a recent window. */
  TimeRange window() {
    long end = time("end", now());
    if (inputs.text("start").isBlank()) {
      answer.note(
          "The range is one hour by default, also for subqueries. Set start, such as 24h, to look further back.");
    }
    return between(time("start", Saturated.add(end, -USUAL_SPAN)), end);
  }

  /** Binds a query to the range, of which the answer then tells. */
  QueryRequest request(Query query) {
    boolean ownTimes =
        !timesRead(query, TimeRange.ALL).equals(TimeRange.ALL)
            || Boolean.TRUE.equals(query.options().ignoreGlobalTimeFilter());
    TimeRange times =
        ownTimes ? between(time("start", Long.MIN_VALUE), time("end", Long.MAX_VALUE)) : window();
    TimeRange read = timesRead(query, times);
    if (read.isEmpty()) {
      throw new HttpError(
          400,
          "the query's filters on _time, with start and end, leave no time to read; give the range in only one way");
    }
    answer.range(read);
    QueryRequest request = search.requestFor(query, times);
    search.checkTimeRange(request);
    return request;
  }

  /** The times of the stored logs that the query, apart from its subqueries, can read. */
  static TimeRange timesRead(Query query, TimeRange times) {
    return ScanScope.timeRange(Planner.plan(query, new Scope(times, Filter.ALL)).filter());
  }

  void noteIfEmpty(boolean empty) {
    if (empty) {
      answer.note(
          "Nothing matched in this range. Names and values must match in their case, and LogsQL's words whole; in SQL, double quotes mean a field. field_names and field_values show what exists.");
    }
  }

  private static TimeRange between(long start, long end) {
    if (start >= end) {
      throw new HttpError(
          400,
          "start (%s) must be before end (%s)"
              .formatted(Rfc3339.format(start), Rfc3339.format(end)));
    }
    return new TimeRange(start, end == Long.MAX_VALUE ? end : end - 1);
  }
}
