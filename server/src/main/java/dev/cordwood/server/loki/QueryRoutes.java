package dev.cordwood.server.loki;

import dev.cordwood.query.logql.metric.Metrics;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** {@code query} and {@code query_range}. */
final class QueryRoutes {
  static final int USUAL_LINES = 100;

  private QueryRoutes() {}

  static void instant(LokiSearch search) {
    Expr query = search.query();
    long time = search.arguments.time("time", search.search.parameters().now());
    switch (query) {
      case Expr.Logs _ ->
          throw new HttpError(400, "a log query needs a range of time; ask query_range");
      case Expr.Scalar(double value) -> SeriesJson.replyScalar(search, time, value);
      case Expr.Metric metric ->
          SeriesJson.replyVector(
              search,
              time,
              Metrics.instant(metric, time, search).stream()
                  .map(
                      each ->
                          Map.<Map<String, String>, Double>entry(
                              each.labels().asMap(), each.value()))
                  .toList());
    }
  }

  static void range(LokiSearch search) {
    switch (search.query()) {
      case Expr.Logs logs -> lines(search, logs);
      case Expr.Metric metric -> {
        Steps steps = search.arguments.steps(search.arguments.span(Durations.HOUR));
        List<Map.Entry<Map<String, String>, List<Metrics.Point>>> series = new ArrayList<>();
        Metrics.range(metric, steps, search)
            .forEach((labels, points) -> series.add(Map.entry(labels.asMap(), points)));
        SeriesJson.replyMatrix(search, series);
      }
    }
  }

  private static void lines(LokiSearch search, Expr.Logs logs) {
    LokiArguments arguments = search.arguments;
    TimeRange times = arguments.halfOpenSpan(Durations.HOUR);
    long limit = arguments.limit("limit", USUAL_LINES);
    // Lines have no steps, but a malformed one is still a mistake.
    var _ = arguments.step(1);
    long interval = arguments.duration("interval", 0);
    List<Entry> entries =
        interval == 0
            ? Entries.first(search, logs, times, arguments.newestFirst(), limit)
            : Entries.spaced(search, logs, times, arguments.newestFirst(), limit, interval);
    search.replyResult(
        "streams", json -> StreamsJson.askedBy(search.search).write(entries, "result", json));
  }
}
