package dev.cordwood.server.loki;

import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.plan.LogPlans;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import java.util.List;

/**
 * {@code patterns}: the engine folds the numbers in lines, and {@link LineClusters} their words.
 */
final class PatternRoute {
  private static final int MOST_SHOWN = 300;
  private static final String COUNT = "n";

  private PatternRoute() {}

  static void answer(LokiSearch search) {
    TimeRange times = search.arguments.halfOpenSpan(Durations.HOUR);
    Steps steps = search.arguments.steps(search.arguments.span(Durations.HOUR));
    // Samples are at whole seconds.
    Steps seconds =
        new Steps(
            0, Math.max(steps.step() / Durations.SECOND, 1) * Durations.SECOND, steps.count());
    String own = LabelColumns.value(LabelNames.LEVEL);
    String derived = LabelColumns.derived(LabelNames.LEVEL);
    Query query =
        LogPlans.rows(search.logs())
            .then(new Transform.CollapseNums(Fields.MESSAGE, true))
            .then(
                new Pipe.Stats(
                    List.of(
                        GroupKey.of(Fields.MESSAGE),
                        GroupKey.of(own),
                        GroupKey.of(derived),
                        seconds.cutBefore(Fields.TIME, 0)),
                    List.of(Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), COUNT))))
            // Clusters depend on the order of the lines.
            .then(Pipe.Sort.by(new SortKey(COUNT, true), new SortKey(Fields.MESSAGE, false)));
    LineClusters clusters = new LineClusters(search::keep);
    search.forEachRow(
        query,
        times,
        (batch, row) ->
            clusters.add(
                batch.column(Fields.MESSAGE).string(row),
                batch.column(batch.column(own).isEmpty(row) ? derived : own).string(row),
                Math.floorDiv(RowTimes.of(batch, row), Durations.SECOND),
                Long.parseLong(batch.column(COUNT).string(row))));
    search.succeed(
        json -> {
          json.writeArrayPropertyStart("data");
          for (LineClusters.Cluster cluster : clusters.largest(MOST_SHOWN)) {
            json.writeStartObject()
                .writeStringProperty("pattern", cluster.pattern())
                .writeStringProperty("level", cluster.level());
            json.writeArrayPropertyStart("samples");
            cluster
                .counts()
                .forEach(
                    (time, count) ->
                        json.writeStartArray()
                            .writeNumber(time)
                            .writeNumber(count)
                            .writeEndArray());
            json.writeEndArray().writeEndObject();
          }
          json.writeEndArray();
        });
  }
}
