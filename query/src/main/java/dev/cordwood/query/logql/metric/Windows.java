package dev.cordwood.query.logql.metric;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.plan.RangePlan;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.logql.syntax.RangeFunction;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.Saturated;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A range aggregation: a window that moves over the slices of each series. */
final class Windows implements Vectors {
  private static final String ERROR_HINT =
      "; leave such lines out with | __error__=\"\", or count them with | drop __error__";

  private final Expr.Range range;
  private final PlanRunner source;
  private final boolean allowsErrors;
  private final List<Window> windows = new ArrayList<>();

  private static final class Window {
    final Labels labels;
    final List<TimeSlice> slices;
    int from;
    int to;

    Window(Labels labels, List<TimeSlice> slices) {
      this.labels = labels;
      this.slices = slices;
    }

    List<TimeSlice> moveTo(long after, long last) {
      while (to < slices.size() && slices.get(to).time() <= last) {
        to++;
      }
      while (from < to && slices.get(from).time() <= after) {
        from++;
      }
      return from == to ? List.of() : slices.subList(from, to);
    }
  }

  private Windows(Expr.Range range, Expr.Grouping grouping, Steps steps, PlanRunner source) {
    this.range = range;
    this.source = source;
    allowsErrors = grouping.by() && grouping.labels().contains(LabelNames.ERROR);
    SliceReader.read(RangePlan.of(range, grouping, steps), source)
        .forEach((labels, slices) -> windows.add(new Window(labels, slices)));
  }

  /** The rows of the series that {@code grouping} merges count as one series' rows. */
  static Vectors of(Expr.Range range, Expr.Grouping grouping, Steps steps, PlanRunner source) {
    if (range.function() != RangeFunction.ABSENT_OVER_TIME) {
      return new Windows(range, grouping, steps, source);
    }
    Vectors present = new Windows(range, Expr.Grouping.ONE_GROUP, steps, source);
    List<Sample> absent = List.of(new Sample(implied(range.logs().selector()), 1));
    return time -> present.at(time).isEmpty() ? absent : List.of();
  }

  /** The labels whose only matcher gives their value. */
  private static Labels implied(List<Filter.LabelMatcher> selector) {
    Map<String, String> labels = new HashMap<>();
    for (Filter.LabelMatcher each : selector) {
      labels.merge(
          each.label(),
          (each.negated() || each.regexp()) ? "" : each.value().toString(),
          (_, _) -> "");
    }
    return Labels.of(labels);
  }

  @Override
  public List<Sample> at(long time) {
    long last = Saturated.add(time, -range.offset());
    long after = Saturated.add(last, -range.range());
    List<Sample> samples = new ArrayList<>();
    for (Window window : windows) {
      List<TimeSlice> slices = window.moveTo(after, last);
      if (!slices.isEmpty()) {
        source.check();
        checkForErrors(window.labels);
        samples.add(new Sample(window.labels, WindowValues.of(range, slices, last)));
      }
    }
    return samples;
  }

  private void checkForErrors(Labels labels) {
    String error = labels.get(LabelNames.ERROR);
    if (!error.isEmpty() && !allowsErrors) {
      throw new QueryException(
          QueryException.Kind.INVALID,
          "pipeline error: " + error + " in the series " + labels + ERROR_HINT);
    }
  }
}
