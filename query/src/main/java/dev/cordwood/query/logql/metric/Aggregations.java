package dev.cordwood.query.logql.metric;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.tree.Stage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** The vector aggregations. */
final class Aggregations {
  /** NaN comes last in both orders. */
  private static final Comparator<Sample> ASCENDING =
      Comparator.comparingDouble(Sample::value).thenComparing(Sample::labels);

  private static final Comparator<Sample> DESCENDING =
      Comparator.<Sample>comparingDouble(each -> -each.value()).thenComparing(Sample::labels);

  private Aggregations() {}

  static Vectors of(Expr.Aggregation aggregation, Steps steps, PlanRunner source) {
    Expr.Grouping grouping = requireNonNullElse(aggregation.grouping(), Expr.Grouping.ONE_GROUP);
    Vectors operand =
        (aggregation.operand() instanceof Expr.Range range
                && mergesRows(aggregation.aggregator(), range, grouping))
            ? Windows.of(range, grouping, steps, source)
            : Vectors.of(aggregation.operand(), steps, source);
    UnaryOperator<Labels> groupOf =
        Relabelling.remembered(labels -> labels.grouped(grouping), source);
    return time -> {
      Map<Labels, List<Sample>> groups = new LinkedHashMap<>();
      for (Sample sample : operand.at(time)) {
        groups.computeIfAbsent(groupOf.apply(sample.labels()), _ -> new ArrayList<>()).add(sample);
      }
      List<Sample> results = new ArrayList<>();
      groups.forEach((group, members) -> results.addAll(reduce(aggregation, group, members)));
      return results;
    };
  }

  /** Whether the engine can group the rows as the aggregation groups their series. */
  private static boolean mergesRows(
      Expr.Aggregator aggregator, Expr.Range range, Expr.Grouping grouping) {
    Stage.Unwrap unwrap = range.logs().unwrap();
    if (range.grouping() != null
        || (unwrap != null
            && grouping.by()
            && grouping.labels().contains(unwrap.label())
            && aggregator != Expr.Aggregator.SUM)) {
      return false;
    }
    return switch (range.function()) {
      case COUNT_OVER_TIME, RATE, BYTES_OVER_TIME, BYTES_RATE, SUM_OVER_TIME ->
          aggregator == Expr.Aggregator.SUM;
      case MIN_OVER_TIME -> aggregator == Expr.Aggregator.MIN;
      case MAX_OVER_TIME -> aggregator == Expr.Aggregator.MAX;
      default -> false;
    };
  }

  private static List<Sample> reduce(
      Expr.Aggregation aggregation, Labels group, List<Sample> members) {
    DoubleFunction<List<Sample>> one = value -> List.of(new Sample(group, value));
    return switch (aggregation.aggregator()) {
      case SUM -> one.apply(values(members).sum());
      case AVG -> one.apply(mean(members));
      case COUNT -> one.apply(members.size());
      case MIN -> one.apply(Collections.min(members, ASCENDING).value());
      case MAX -> one.apply(Collections.min(members, DESCENDING).value());
      case STDVAR -> one.apply(variance(members));
      case STDDEV -> one.apply(Math.sqrt(variance(members)));
      case TOPK, APPROX_TOPK ->
          members.stream().sorted(DESCENDING).limit(aggregation.count()).toList();
      case BOTTOMK -> members.stream().sorted(ASCENDING).limit(aggregation.count()).toList();
      case SORT -> members.stream().sorted(ASCENDING).toList();
      case SORT_DESC -> members.stream().sorted(DESCENDING).toList();
    };
  }

  private static DoubleStream values(List<Sample> members) {
    return members.stream().mapToDouble(Sample::value);
  }

  private static double mean(List<Sample> members) {
    return values(members).sum() / members.size();
  }

  private static double variance(List<Sample> members) {
    double mean = mean(members);
    return values(members).map(value -> (value - mean) * (value - mean)).sum() / members.size();
  }
}
