package dev.cordwood.server.select.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.plan.Planner;
import dev.cordwood.query.plan.Scope;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;

/** Makes the query that a request's arguments describe, and holds it to the flags' limits. */
final class Requests {
  private Requests() {}

  static QueryRequest read(Parameters parameters, Tenant tenant, long now, SearchFlags flags) {
    Query query =
        LogsQl.parse(checkLength(parameters.required("query"), flags), now, ZoneId.systemDefault());
    return of(
        parameters.flag("ignore_pipes", false) ? query.withPipes(List.of()) : query,
        parameters.times(),
        parameters,
        tenant,
        flags);
  }

  static String checkLength(String text, SearchFlags flags) {
    int length = text.getBytes(UTF_8).length;
    if (flags.maxLength > 0 && length > flags.maxLength) {
      throw new HttpError(
          400,
          "the query has %d bytes, and -search.maxQueryLen allows %d"
              .formatted(length, flags.maxLength));
    }
    return text;
  }

  static QueryRequest of(
      Query query, TimeRange times, Parameters parameters, Tenant tenant, SearchFlags flags) {
    return new QueryRequest(
        query,
        tenant,
        times,
        Restrictions.extraFilter(parameters),
        Restrictions.hiddenFields(parameters),
        parameters.flag("allow_partial_response", flags.allowPartial),
        timeout(parameters, flags));
  }

  static Duration timeout(Parameters parameters, SearchFlags flags) {
    Duration wanted = Duration.ofNanos(parameters.duration("timeout"));
    return (wanted.isPositive() && wanted.compareTo(flags.maxDuration) < 0)
        ? wanted
        : flags.maxDuration;
  }

  /** Subqueries count too. A range without an end is taken to end now. */
  static void checkTimeRange(QueryRequest request, long now, SearchFlags flags) {
    if (flags.maxTimeRange.isZero()) {
      return;
    }
    long most = flags.maxTimeRange.toNanos();
    Trees.mapQueries(
        Planner.plan(request.query(), new Scope(request.times(), request.extraFilter())),
        query -> {
          TimeRange range = ScanScope.timeRange(query.filter());
          long last = range.max() == Long.MAX_VALUE ? now : range.max();
          boolean reads =
              !range.isEmpty() && !Trees.conjuncts(query.filter()).contains(Filter.NONE);
          if (reads && range.min() < Saturated.add(last, -most)) {
            throw new HttpError(
                400,
                "-search.maxQueryTimeRange allows %s; give the query and each subquery a narrower _time filter, or pass start and end"
                    .formatted(Durations.format(most)));
          }
          return query;
        });
  }
}
