package dev.cordwood.query.logql.metric;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.json.JsonScanner;
import dev.cordwood.query.label.DetectedLevels;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.plan.RangePlan;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Reads the result of a {@link RangePlan} as the slices of each series. */
final class SliceReader {
  private static final int BYTES_PER_SLICE = 56;

  private final RangePlan plan;
  private final PlanRunner source;
  private final Map<List<String>, List<TimeSlice>> byKey = new HashMap<>();
  private final SortedMap<Labels, List<TimeSlice>> byLabels = new TreeMap<>();

  private SliceReader(RangePlan plan, PlanRunner source) {
    this.plan = plan;
    this.source = source;
  }

  /** Each series' slices are in the order of their times. */
  static SortedMap<Labels, List<TimeSlice>> read(RangePlan plan, PlanRunner source) {
    SliceReader reader = new SliceReader(plan, source);
    source.run(plan.query(), plan.times(), reader::add);
    reader
        .byLabels
        .values()
        .forEach(
            slices ->
                slices.sort(
                    Comparator.comparingLong(TimeSlice::time)
                        .thenComparingDouble(TimeSlice::value)));
    return reader.byLabels;
  }

  private void add(Batch batch) {
    source.keep((long) BYTES_PER_SLICE * batch.count());
    List<Column> keys = plan.keys().stream().map(batch::column).toList();
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      List<String> key = new ArrayList<>(keys.size());
      keys.forEach(column -> key.add(column.string(row)));
      TimeSlice slice = slice(batch, row);
      // Without keys, stats gives a result even for no rows.
      if (slice.count() > 0) {
        byKey.computeIfAbsent(key, this::series).add(slice);
      }
    }
  }

  private TimeSlice slice(Batch batch, int row) {
    long time = plan.times().min();
    for (String clock : plan.clocks()) {
      time = Math.max(time, Timestamps.read(batch.column(clock), row));
    }
    long count = (long) number(batch.column(RangePlan.COUNT), row);
    Column value = batch.column(RangePlan.VALUE);
    return switch (plan.measure()) {
      case COUNT -> new TimeSlice(time, count, 0, 0);
      case VALUES, SAMPLES ->
          new TimeSlice(time, count, number(batch.column(LabelColumns.SAMPLE), row), 0);
      case FIRST, LAST ->
          new TimeSlice(
              Timestamps.read(batch.column(RangePlan.EXTRA), row), count, number(value, row), 0);
      case BYTES, SUM, MIN, MAX, SPREAD ->
          new TimeSlice(
              time, count, number(value, row), number(batch.column(RangePlan.EXTRA), row));
    };
  }

  private static double number(Column column, int row) {
    return column instanceof FloatColumn floats
        ? floats.values()[row]
        : column.isEmpty(row)
            ? 0
            : requireNonNullElse(GoNumbers.parseFloat(column.string(row)), Double.NaN);
  }

  private List<TimeSlice> series(List<String> key) {
    Labels labels = plan.keys().contains(RangePlan.LABELS) ? unpacked(key.getFirst()) : listed(key);
    source.keep(2 * labels.retainedBytes());
    return byLabels.computeIfAbsent(labels, _ -> new ArrayList<>());
  }

  private Labels unpacked(String json) {
    Map<String, String> columns = new HashMap<>();
    byte[] text = json.getBytes(UTF_8);
    new JsonScanner()
        .scan(
            text,
            0,
            text.length,
            (name, nameFrom, nameTo, value, from, to) ->
                columns.put(
                    new String(name, nameFrom, nameTo - nameFrom, UTF_8),
                    new String(value, from, to - from, UTF_8)));
    return labels(columns);
  }

  private Labels listed(List<String> key) {
    Map<String, String> columns = new HashMap<>();
    for (int at = 0; at < key.size(); at++) {
      columns.put(plan.keys().get(at), key.get(at));
    }
    // Beside level, as Explore's histogram asks for it, a derived level shows only if it adds
    // something.
    String level = LabelColumns.derived(LabelNames.LEVEL);
    String parsedLevel = columns.get(LabelColumns.parsed(DetectedLevels.PLAIN));
    if (parsedLevel != null
        && (!parsedLevel.isEmpty() || DetectedLevels.UNKNOWN.equals(columns.get(level)))) {
      columns.remove(level);
    }
    return labels(columns);
  }

  private Labels labels(Map<String, String> columns) {
    Map<String, String> labels = new HashMap<>();
    columns.forEach(
        (column, value) -> {
          String label = LabelColumns.labelOf(column);
          String marked = LabelColumns.markedBy(column);
          if (label != null) {
            String shown =
                value.isEmpty() ? columns.getOrDefault(LabelColumns.derived(label), "") : value;
            if (!shown.isEmpty()) {
              labels.put(label, shown);
            }
          } else if (marked != null && !value.isEmpty()) {
            labels.putIfAbsent(marked, "");
          }
        });
    if (plan.countsUnparsed()
        && LabelNames.PARSER_ERRORS.contains(labels.getOrDefault(LabelNames.ERROR, ""))) {
      labels.remove(LabelNames.ERROR);
    }
    return source.keepsEmptyLabels() ? Labels.withEmpty(labels) : Labels.of(labels);
  }
}
