package dev.cordwood.query.logql.metric;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.logql.syntax.Expr;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Answers metric queries. */
public final class Metrics {
  private static final int BYTES_PER_POINT = 36;

  /** A value at a time. */
  public record Point(long time, double value) {}

  private Metrics() {}

  /** In the order of their labels, unless the query sorts them. */
  public static List<Sample> instant(Expr.Metric query, long time, PlanRunner source) {
    List<Sample> samples = new ArrayList<>(Vectors.of(query, Steps.at(time), source).at(time));
    if (!sorts(query)) {
      samples.sort(Comparator.comparing(Sample::labels));
    }
    return samples;
  }

  public static SortedMap<Labels, List<Point>> range(
      Expr.Metric query, Steps steps, PlanRunner source) {
    Vectors vectors = Vectors.of(query, steps, source);
    Map<Labels, List<Point>> series = new HashMap<>();
    for (int step = 0; step < steps.count(); step++) {
      source.check();
      long time = steps.time(step);
      List<Sample> samples = vectors.at(time);
      source.keep((long) BYTES_PER_POINT * samples.size());
      for (Sample sample : samples) {
        List<Point> points =
            series.computeIfAbsent(
                sample.labels(),
                labels -> {
                  source.keep(labels.retainedBytes());
                  return new ArrayList<>();
                });
        if (!points.isEmpty() && points.getLast().time() == time) {
          throw new QueryException(
              QueryException.Kind.INVALID,
              "several series have the labels " + sample.labels() + "; sum them");
        }
        points.add(new Point(time, sample.value()));
      }
    }
    return new TreeMap<>(series);
  }

  private static boolean sorts(Expr.Metric query) {
    return switch (query) {
      case Expr.Aggregation aggregation ->
          aggregation.aggregator().sorts() || sorts(aggregation.operand());
      case Expr.Binary binary -> sorts(binary.left()) || sorts(binary.right());
      case Expr.LabelReplace replace -> sorts(replace.operand());
      case Expr.Scalar _, Expr.Vector _, Expr.Range _ -> false;
    };
  }
}
