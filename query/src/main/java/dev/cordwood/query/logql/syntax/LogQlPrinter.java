package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.gotext.GoDurations;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.tree.StagePrinter;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints a query in one canonical form, on one line. */
public final class LogQlPrinter {
  private LogQlPrinter() {}

  public static String print(Expr query) {
    return switch (query) {
      case Expr.Logs(List<Filter.LabelMatcher> selector, List<Stage> stages) ->
          logs(selector, stages);
      case Expr.Scalar(double value) -> number(value);
      case Expr.Vector(double value) -> "vector(" + number(value) + ")";
      case Expr.Range range -> range(range);
      case Expr.Aggregation(
              Expr.Aggregator aggregator,
              int count,
              Expr.Metric operand,
              Expr.Grouping grouping) ->
          Spelling.keyword(aggregator)
              + grouping(grouping)
              + (grouping == null ? "(" : " (")
              + (aggregator.takesCount() ? count + ", " : "")
              + print(operand)
              + ")";
      case Expr.Binary binary -> binary(binary);
      case Expr.LabelReplace(
              Expr.Metric operand,
              String target,
              String replacement,
              String source,
              String pattern) ->
          Stream.of(target, replacement, source, pattern)
              .map(Quoting::quote)
              .collect(Collectors.joining(", ", "label_replace(" + print(operand) + ", ", ")"));
    };
  }

  /** A line filter that starts with "!" would read as a matcher of the label before it. */
  private static String logs(List<Filter.LabelMatcher> selector, List<Stage> stages) {
    StringBuilder text = new StringBuilder(StagePrinter.selector(selector));
    Stage previous = null;
    for (Stage stage : stages) {
      String printed = StagePrinter.stage(stage);
      if (printed.startsWith("!")
          && previous instanceof Stage.Select select
          && select.matchers().isEmpty()) {
        text.append(" |= \"\"");
      }
      text.append(' ').append(printed);
      previous = stage;
    }
    return text.toString();
  }

  private static String range(Expr.Range range) {
    return Spelling.keyword(range.function())
        + "("
        + (range.function() == RangeFunction.QUANTILE_OVER_TIME
            ? number(range.quantile()) + ", "
            : "")
        + print(range.logs())
        + (range.logs().stages().isEmpty() ? "[" : " [")
        + duration(range.range())
        + "]"
        + (range.offset() == 0 ? "" : " offset " + duration(range.offset()))
        + ")"
        + grouping(range.grouping());
  }

  private static String binary(Expr.Binary binary) {
    Operator operator = binary.operator();
    int leftward = operator == Operator.POWER ? 0 : 1;
    Expr.Matching matching = binary.matching();
    String pairing =
        matching.equals(Expr.Matching.DEFAULT)
            ? ""
            : (matching.key().by() ? " on " : " ignoring ") + labels(matching.key().labels());
    String many =
        matching.many() == Expr.Many.NEITHER
            ? ""
            : " group_" + Spelling.keyword(matching.many()) + " " + labels(matching.copied());
    return operand(binary.left(), operator.precedence + 1 - leftward)
        + " "
        + operator.symbol
        + (binary.bool() ? " bool" : "")
        + pairing
        + many
        + " "
        + operand(binary.right(), operator.precedence + leftward);
  }

  private static String operand(Expr.Metric operand, int precedence) {
    return (operand instanceof Expr.Binary binary && binary.operator().precedence < precedence)
        ? "(" + print(operand) + ")"
        : print(operand);
  }

  private static String grouping(Expr.@Nullable Grouping grouping) {
    return grouping == null
        ? ""
        : (grouping.by() ? " by " : " without ") + labels(grouping.labels());
  }

  private static String labels(List<String> labels) {
    return "(" + String.join(", ", labels) + ")";
  }

  /** Arithmetic can give numbers that have no literal. */
  private static String number(double value) {
    if (Double.isFinite(value)) {
      return GoNumbers.plain(value);
    }
    return Double.isNaN(value) ? "(0 / 0)" : value > 0 ? "(1e308 * 10)" : "(-1e308 * 10)";
  }

  private static String duration(long nanos) {
    if (nanos % Durations.MILLISECOND != 0) {
      return GoDurations.format(nanos);
    }
    return (nanos < 0 ? "-" : "") + Durations.format(Math.abs(nanos));
  }
}
