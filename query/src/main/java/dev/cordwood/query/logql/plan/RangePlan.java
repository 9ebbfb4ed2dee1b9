package dev.cordwood.query.logql.plan;

import dev.cordwood.query.label.DetectedLevels;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.stage.StageColumns;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A range aggregation as one {@code stats} query. Time is cut wherever a window starts or ends, so
 * each row is counted once, in one <i>slice</i>, however much the windows overlap.
 *
 * @param keys the columns that tell the series apart
 * @param clocks the columns whose latest time is in a row's slice; none if there is only one slice
 * @param countsUnparsed whether lines that a parser failed on count as any others do
 */
public record RangePlan(
    Query query,
    TimeRange times,
    Measure measure,
    List<String> keys,
    List<String> clocks,
    boolean countsUnparsed) {
  /** All a series' labels as a JSON object, whose keys are their columns. */
  public static final String LABELS = "labels";

  public static final String COUNT = "n";
  public static final String VALUE = "v";
  public static final String EXTRA = "x";

  private static final String SECOND_CLOCK = "t";

  /** Plans {@code range}, with its series merged as {@code grouping} says. */
  public static RangePlan of(Expr.Range range, Expr.Grouping grouping, Steps steps) {
    Query rows = LogPlans.rows(range.logs());
    List<Pipe> pipes = new ArrayList<>(rows.pipes());
    boolean countsUnparsed = countsUnparsed(range.logs(), grouping);
    List<String> keys =
        grouping.by()
            ? listed(range.logs(), grouping.labels(), countsUnparsed)
            : packed(range.logs(), grouping.labels(), pipes);
    long firstEnd = Saturated.add(steps.first(), -range.offset());
    TimeRange times =
        new TimeRange(
            Saturated.add(firstEnd, 1 - range.range()),
            Saturated.add(steps.last(), -range.offset()));

    Measure measure = Measure.of(range);
    List<GroupKey> by = new ArrayList<>();
    if (measure == Measure.SAMPLES) {
      by.add(GroupKey.of(Fields.TIME));
    } else if (steps.count() > 1) {
      long cut = Math.floorMod(firstEnd, steps.step()) + 1;
      by.add(steps.cutBefore(Fields.TIME, cut));
      if (range.range() % steps.step() != 0) {
        pipes.add(
            new Pipe.Copy(
                List.of(
                    new Pipe.Mapping(
                        FieldPattern.of(Fields.TIME), FieldPattern.of(SECOND_CLOCK)))));
        by.add(steps.cutBefore(SECOND_CLOCK, cut - range.range() % steps.step()));
      }
    }
    List<String> clocks = by.stream().map(GroupKey::field).toList();
    keys.forEach(key -> by.add(GroupKey.of(key)));
    if (measure == Measure.VALUES || measure == Measure.SAMPLES) {
      by.add(GroupKey.of(LabelColumns.SAMPLE));
    } else if (measure == Measure.SUM
        || measure == Measure.SPREAD
        || measure == Measure.MIN
        || measure == Measure.MAX) {
      by.add(GroupKey.of(LabelColumns.NOT_A_NUMBER));
    }
    pipes.add(new Pipe.Stats(by, aggregates(measure)));
    return new RangePlan(rows.withPipes(pipes), times, measure, keys, clocks, countsUnparsed);
  }

  /**
   * As in Loki, a parser's error is no fault where the query has chosen by {@code __error__} which
   * lines to keep, or where it adds up all lines and tests no label.
   */
  private static boolean countsUnparsed(Expr.Logs logs, Expr.Grouping grouping) {
    if (!grouping.by() || grouping.labels().contains(LabelNames.ERROR)) {
      return false;
    }
    List<String> tested = new ArrayList<>();
    for (Stage stage : logs.stages()) {
      if (stage instanceof Stage.LabelFilter(LabelTest test)) {
        test.leaves().map(StageColumns::labelOf).forEach(tested::add);
      }
    }
    return tested.contains(LabelNames.ERROR)
        || (tested.isEmpty() && grouping.labels().isEmpty() && logs.unwrap() == null);
  }

  private static List<String> listed(Expr.Logs logs, List<String> labels, boolean countsUnparsed) {
    Set<String> keys = new LinkedHashSet<>();
    for (String label : labels) {
      keys.add(LabelColumns.value(label));
      // Only its mark tells a label that a stage has left empty from none.
      String mark = LabelColumns.parsed(label);
      if (logs.stages().stream().anyMatch(stage -> StageColumns.mayChange(stage, mark))) {
        keys.add(mark);
      }
      if (LabelNames.isDerived(label)) {
        keys.add(LabelColumns.derived(label));
      }
    }
    if (labels.contains(LabelNames.LEVEL) && labels.contains(DetectedLevels.PLAIN)) {
      keys.add(LabelColumns.parsed(DetectedLevels.PLAIN));
    }
    if (logs.stages().stream()
        .filter(stage -> !(countsUnparsed && stage instanceof Stage.Parser))
        .anyMatch(StageColumns::mayFail)) {
      keys.add(LabelColumns.value(LabelNames.ERROR));
    }
    return List.copyOf(keys);
  }

  private static List<String> packed(Expr.Logs logs, List<String> without, List<Pipe> pipes) {
    List<String> gone = new ArrayList<>(without);
    gone.removeIf(LabelNames.ERROR::equals);
    Stage.Unwrap unwrap = logs.unwrap();
    if (unwrap != null) {
      gone.add(unwrap.label());
    }
    List<FieldPattern> dropped = new ArrayList<>(List.of(LabelColumns.ALL_DERIVED));
    gone.forEach(
        label -> LabelColumns.of(label).forEach(column -> dropped.add(FieldPattern.of(column))));
    pipes.add(new Pipe.Delete(dropped));
    pipes.add(new Pipe.Pack(Pipe.Packing.JSON, List.of(LabelColumns.ALL), LABELS));
    return List.of(LABELS);
  }

  private static List<Aggregate> aggregates(Measure measure) {
    Aggregate count = Aggregate.of(StatsFunction.of(StatsFunction.Kind.COUNT), COUNT);
    boolean last = measure == Measure.LAST;
    return switch (measure) {
      case COUNT, VALUES, SAMPLES -> List.of(count);
      case BYTES ->
          List.of(
              count,
              Aggregate.of(StatsFunction.of(StatsFunction.Kind.SUM_LEN, Fields.MESSAGE), VALUE));
      case SUM -> List.of(count, ofSamples(StatsFunction.Kind.SUM, VALUE));
      case MIN -> List.of(count, ofSamples(StatsFunction.Kind.MIN, VALUE));
      case MAX -> List.of(count, ofSamples(StatsFunction.Kind.MAX, VALUE));
      case SPREAD ->
          List.of(
              count,
              ofSamples(StatsFunction.Kind.AVG, VALUE),
              ofSamples(StatsFunction.Kind.STDDEV, EXTRA));
      case FIRST, LAST ->
          List.of(
              count,
              Aggregate.of(
                  new StatsFunction.FieldAtExtreme(last, Fields.TIME, LabelColumns.SAMPLE), VALUE),
              Aggregate.of(
                  StatsFunction.of(
                      last ? StatsFunction.Kind.MAX : StatsFunction.Kind.MIN, Fields.TIME),
                  EXTRA));
    };
  }

  private static Aggregate ofSamples(StatsFunction.Kind kind, String name) {
    return Aggregate.of(StatsFunction.of(kind, LabelColumns.SAMPLE), name);
  }
}
