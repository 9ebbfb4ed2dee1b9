package dev.cordwood.server.mcp;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Receiver;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Metrics;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.loki.Entries;
import dev.cordwood.server.loki.Entry;
import dev.cordwood.server.loki.LokiSearch;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The part of {@code query_logs} that answers LogQL. */
final class LogQlQueries {
  private LogQlQueries() {}

  static void run(Call call, Expr query) {
    try (LokiSearch loki = new LokiSearch(call.search(), call.snapshots())) {
      switch (query) {
        case Expr.Logs logs -> lines(call, logs, loki);
        case Expr.Metric metric -> series(call, metric, new Watched(loki));
      }
    }
  }

  static void refuseStep(Call call) {
    if (!call.inputs().text("step").isBlank()) {
      throw new HttpError(
          400, "step is only for LogQL's metric queries; leave it out, or call hits_over_time");
    }
  }

  private static void lines(Call call, Expr.Logs logs, LokiSearch loki) {
    refuseStep(call);
    int limit = call.inputs().count("limit");
    TimeRange times = call.window();
    call.answer().range(times);
    Listing rows = call.answer().list("rows", limit);
    for (Entry entry : Entries.first(loki, logs, times, true, limit + 1L)) {
      rows.add(
          row -> {
            row.put(Fields.TIME, Rfc3339.format(entry.time()))
                .put(Fields.MESSAGE, rows.value(entry.line()));
            entry
                .allLabels()
                .forEach((name, value) -> row.putIfAbsent(name, row.stringNode(rows.value(value))));
          });
    }
    call.noteIfEmpty(rows.isEmpty());
  }

  private static void series(Call call, Expr.Metric metric, Watched runner) {
    Listing series =
        call.answer()
            .list("series", call.inputs().count("limit"))
            .withRemedy("They need not be the largest: use topk, or sum by fewer labels.");
    if ((call.inputs().text("start") + call.inputs().text("step")).isBlank()) {
      long time = call.time("end", call.now());
      call.answer().json.put("time", Rfc3339.format(time));
      for (Sample sample : Metrics.instant(metric, time, runner)) {
        series.add(
            item ->
                labelled(item, sample.labels(), series)
                    .put("value", GoNumbers.plain(sample.value())));
      }
    } else {
      TimeRange window = call.window();
      long step = StepSizes.choose(call, window);
      // The last point is at the end, so that the newest logs count.
      int count = (int) StepSizes.count(window, step);
      Steps steps = new Steps(Saturated.add(window.max(), 1) - (count - 1) * step, step, count);
      Metrics.range(metric, steps, runner)
          .forEach(
              (labels, points) ->
                  series.add(
                      item -> {
                        ObjectNode values = labelled(item, labels, series).putObject("points");
                        points.forEach(
                            point ->
                                values.put(
                                    Rfc3339.format(point.time()), GoNumbers.plain(point.value())));
                      }));
    }
    if (runner.read != null) {
      call.answer().range(runner.read);
    }
    call.noteIfEmpty(series.isEmpty());
  }

  private static ObjectNode labelled(ObjectNode item, Labels labels, Listing series) {
    ObjectNode object = item.putObject("labels");
    labels.asMap().forEach((name, value) -> object.put(name, series.value(value)));
    return item;
  }

  /** Learns which times a query reads, which its windows and offsets decide. */
  private static final class Watched implements PlanRunner {
    private final PlanRunner runner;
    @Nullable TimeRange read;

    Watched(PlanRunner runner) {
      this.runner = runner;
    }

    @Override
    public void run(Query query, TimeRange times, Receiver<Batch> rows) {
      read = read == null ? times : read.span(times);
      runner.run(query, times, rows);
    }

    @Override
    public void keep(long bytes) {
      runner.keep(bytes);
    }

    @Override
    public void check() {
      runner.check();
    }
  }
}
