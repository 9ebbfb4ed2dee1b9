package dev.cordwood.server.loki;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Metrics;
import dev.cordwood.query.logql.plan.LogPlans;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The routes under {@code index/}. They count the bytes of lines exactly, where Loki estimates. */
final class VolumeRoutes {
  private static final int USUAL_SERIES = 100;
  private static final int BYTES_PER_POINT = 120;
  private static final String BYTES = "bytes";
  private static final Aggregate LINE_BYTES =
      Aggregate.of(StatsFunction.of(StatsFunction.Kind.SUM_LEN, Fields.MESSAGE), BYTES);

  /** The bytes of a series by the end of their step. */
  private record Volume(Map<String, String> labels, SortedMap<Long, Long> bytes) {
    long total() {
      return bytes.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  private VolumeRoutes() {}

  static void stats(LokiSearch search) {
    Filter filter = LogPlans.selector(search.logs().selector());
    TimeRange times = search.arguments.halfOpenSpan(Durations.HOUR);
    List<Aggregate> totals =
        List.of(
            Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT_UNIQ, Fields.STREAM), "streams"),
            LINE_BYTES,
            Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), "entries"));
    Map<String, Long> figures = new LinkedHashMap<>();
    for (Pipe pipe : List.of(new Pipe.Stats(List.of(), totals), new Pipe.BlocksCount("chunks"))) {
      search.forEachRow(
          Query.of(filter, pipe),
          times,
          (batch, row) ->
              batch
                  .fieldNames()
                  .forEach(
                      name -> figures.put(name, Long.parseLong(batch.column(name).string(row)))));
    }
    search.reply(
        json ->
            Stream.of("streams", "chunks", BYTES, "entries")
                .forEach(name -> json.writeNumberProperty(name, figures.getOrDefault(name, 0L))));
  }

  static void volume(LokiSearch search, boolean overTime) {
    Parameters parameters = search.search.parameters();
    List<Filter.LabelMatcher> selector = search.selector(parameters.required("query"));
    List<String> targets =
        Stream.of(parameters.text("targetLabels").split(","))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .map(LabelNames::of)
            .toList();
    boolean byNames =
        switch (parameters.text("aggregateBy")) {
          case "", "series" -> false;
          case "labels" -> true;
          default -> throw parameters.expected("aggregateBy", "series or labels");
        };
    List<String> shown =
        (targets.isEmpty() && !byNames)
            ? selector.stream().map(Filter.LabelMatcher::label).toList()
            : targets;
    long limit = parameters.limit("limit", USUAL_SERIES);
    TimeRange span = search.arguments.span(Durations.HOUR);
    Steps steps = overTime ? search.arguments.steps(span) : null;
    List<GroupKey> keys = new ArrayList<>(List.of(GroupKey.of(Fields.STREAM)));
    if (steps != null) {
      keys.add(steps.cutBefore(Fields.TIME, span.min()));
    }

    Predicate<String> visible = search.visible();
    Map<Labels, Volume> volumes = new TreeMap<>();
    search.forEachRow(
        Query.of(LogPlans.selector(selector), new Pipe.Stats(keys, List.of(LINE_BYTES))),
        search.arguments.halfOpenSpan(Durations.HOUR),
        (batch, row) -> {
          SortedMap<String, String> labels =
              LabelRoutes.labelsOf(
                  batch, row, visible, byNames || shown.contains(LabelNames.SERVICE));
          if (!labels.keySet().containsAll(targets)) {
            return;
          }
          labels.keySet().removeIf(name -> !shown.isEmpty() && !shown.contains(name));
          long end =
              steps == null
                  ? span.max()
                  : Math.min(Saturated.add(RowTimes.of(batch, row), steps.step()), span.max());
          long bytes = Long.parseLong(batch.column(BYTES).string(row));
          if (byNames) {
            labels
                .keySet()
                .forEach(
                    name ->
                        add(
                            search,
                            volumes,
                            Labels.of(Map.of(name, name)),
                            Map.of(name, ""),
                            end,
                            bytes));
          } else {
            add(search, volumes, Labels.of(labels), labels, end, bytes);
          }
        });
    reply(
        search,
        volumes.values().stream()
            .sorted(Comparator.comparingLong(Volume::total).reversed())
            .limit(limit)
            .toList(),
        span.max());
  }

  private static void add(
      LokiSearch search,
      Map<Labels, Volume> volumes,
      Labels key,
      Map<String, String> labels,
      long end,
      long bytes) {
    Volume volume =
        volumes.computeIfAbsent(
            key,
            _ -> {
              search.keep(2 * key.retainedBytes());
              return new Volume(labels, new TreeMap<>());
            });
    search.keep(volume.bytes.containsKey(end) ? 0 : BYTES_PER_POINT);
    volume.bytes.merge(end, bytes, Long::sum);
  }

  private static void reply(LokiSearch search, List<Volume> largest, long end) {
    Set<Long> times =
        largest.stream().flatMap(each -> each.bytes.keySet().stream()).collect(Collectors.toSet());
    if (times.size() <= 1) {
      SeriesJson.replyVector(
          search,
          times.stream().findAny().orElse(end),
          largest.stream().map(each -> Map.entry(each.labels, (double) each.total())).toList());
      return;
    }
    SeriesJson.replyMatrix(
        search,
        largest.stream()
            .map(
                each ->
                    Map.entry(
                        each.labels,
                        each.bytes.entrySet().stream()
                            .map(
                                point ->
                                    new Metrics.Point(
                                        point.getKey(), point.getValue().doubleValue()))
                            .toList()))
            .toList());
  }
}
