package dev.cordwood.query.logql.metric;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.logql.syntax.Expr;
import java.util.List;

/** An expression's samples at each step. It is asked for the steps in their order. */
@FunctionalInterface
public interface Vectors {
  List<Sample> at(long time);

  /** Runs the plans of all the range aggregations in a query. */
  static Vectors of(Expr.Metric query, Steps steps, PlanRunner source) {
    return switch (query) {
      case Expr.Scalar(double value) -> _ -> List.of(new Sample(Labels.NONE, value));
      case Expr.Vector(double value) -> _ -> List.of(new Sample(Labels.NONE, value));
      case Expr.Range range ->
          Windows.of(
              range,
              requireNonNullElse(range.grouping(), Expr.Grouping.EACH_SERIES),
              steps,
              source);
      case Expr.Aggregation aggregation -> Aggregations.of(aggregation, steps, source);
      case Expr.Binary binary ->
          new Pairing(
              binary, of(binary.left(), steps, source), of(binary.right(), steps, source), source);
      case Expr.LabelReplace replace ->
          Relabelling.of(replace, of(replace.operand(), steps, source), source);
    };
  }
}
