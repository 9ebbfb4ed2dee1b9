package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.stage.LabelFilters;
import dev.cordwood.query.tree.Spelling;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Operators, aggregations and functions. */
final class ExprParser {
  private final Tokens tokens;

  ExprParser(Tokens tokens) {
    this.tokens = tokens;
  }

  Expr expression() {
    return binary(0);
  }

  private Expr binary(int leastPrecedence) {
    int start = tokens.position();
    Expr left = tokens.nested(this::operand);
    for (Operator operator;
        (operator = operatorHere()) != null && operator.precedence >= leastPrecedence; ) {
      Expr.Metric first = metric(left, start);
      tokens.countPart();
      tokens.expect(operator.symbol);
      boolean bool = tokens.accept("bool");
      Expr.Matching matching = matching();
      int rightStart = tokens.position();
      int precedence = operator.precedence + (operator == Operator.POWER ? 0 : 1);
      Expr.Metric second = metric(tokens.nested(() -> binary(precedence)), rightStart);
      left = checked(new Expr.Binary(operator, bool, matching, first, second), start);
    }
    return left;
  }

  private Expr.Metric checked(Expr.Binary binary, int start) {
    Operator operator = binary.operator();
    if (operator.isOnSets()
        && (binary.left() instanceof Expr.Scalar || binary.right() instanceof Expr.Scalar)) {
      throw tokens.errorFrom(
          start,
          "'" + operator.symbol + "' needs series on both sides; write a number as vector(1)");
    }
    return (binary.left() instanceof Expr.Scalar(double left)
            && binary.right() instanceof Expr.Scalar(double right))
        ? new Expr.Scalar(operator.apply(left, right))
        : binary;
  }

  private @Nullable Operator operatorHere() {
    return Stream.of(Operator.values())
        .filter(each -> tokens.at(each.symbol))
        .findFirst()
        .orElse(null);
  }

  private Expr.Matching matching() {
    boolean on = tokens.accept("on");
    if (!on && !tokens.accept("ignoring")) {
      return Expr.Matching.DEFAULT;
    }
    Expr.Grouping key = new Expr.Grouping(on, labels());
    Expr.Many many =
        tokens.accept("group_left")
            ? Expr.Many.LEFT
            : tokens.accept("group_right") ? Expr.Many.RIGHT : Expr.Many.NEITHER;
    return new Expr.Matching(
        key, many, (many != Expr.Many.NEITHER && tokens.at("(")) ? labels() : List.of());
  }

  private Expr operand() {
    if (tokens.accept("(")) {
      Expr inner = expression();
      tokens.expect(")");
      return inner;
    }
    if (tokens.at("{")) {
      return RangeParser.logs(tokens);
    }
    if (tokens.atNumber()) {
      return new Expr.Scalar(tokens.number());
    }
    RangeFunction function = tokens.keyword(RangeFunction.values());
    if (function != null) {
      return range(function);
    }
    Expr.Aggregator aggregator = tokens.keyword(Expr.Aggregator.values());
    if (aggregator != null) {
      return aggregation(aggregator);
    }
    if (tokens.accept("label_replace")) {
      return labelReplace();
    }
    if (tokens.accept("vector")) {
      tokens.expect("(");
      Expr vector = new Expr.Vector(tokens.number());
      tokens.expect(")");
      return vector;
    }
    throw (!tokens.word().isEmpty() && tokens.wordPrecedes("("))
        ? tokens.errorHere("the function '" + tokens.word() + "' is not supported")
        : tokens.expected("a selector such as {app=\"api\"}, a function or a number");
  }

  private Expr range(RangeFunction function) {
    Expr.Range call = RangeParser.call(function, tokens);
    int start = tokens.position();
    Expr.Grouping grouping = grouping();
    if (grouping != null && !function.takesGrouping()) {
      throw tokens.errorFrom(
          start,
          Spelling.keyword(function) + " takes no grouping; put it inside sum by (...) (...)");
    }
    return new Expr.Range(
        function, call.quantile(), call.logs(), call.range(), call.offset(), grouping);
  }

  private Expr aggregation(Expr.Aggregator aggregator) {
    int start = tokens.position();
    Expr.Grouping before = grouping();
    tokens.expect("(");
    int count = aggregator.takesCount() ? count() : 0;
    Expr.Metric operand = series();
    tokens.expect(")");
    Expr.Grouping grouping = before != null ? before : grouping();
    if (grouping != null && (aggregator.sorts() || aggregator == Expr.Aggregator.APPROX_TOPK)) {
      throw tokens.errorFrom(start, Spelling.keyword(aggregator) + " takes no grouping");
    }
    return new Expr.Aggregation(aggregator, count, operand, grouping);
  }

  private int count() {
    int start = tokens.position();
    double count = tokens.number();
    if (count < 1 || count != Math.rint(count)) {
      throw tokens.errorFrom(start, "the number of series must be a whole number above zero");
    }
    tokens.expect(",");
    return (int) count;
  }

  private Expr labelReplace() {
    tokens.expect("(");
    Expr.Metric operand = series();
    String target =
        argument(
            label -> {
              if (!LabelNames.isValid(label)) {
                throw new IllegalArgumentException(
                    "a label's name has only letters, digits and underscores");
              }
            });
    Expr replace =
        new Expr.LabelReplace(
            operand,
            target,
            argument(_ -> {}),
            argument(_ -> {}),
            argument(
                pattern -> {
                  Regex.compile(pattern);
                  Regex.compile(LabelFilters.anchored(pattern));
                }));
    tokens.expect(")");
    return replace;
  }

  private String argument(Consumer<String> check) {
    tokens.expect(",");
    return tokens.checked(check);
  }

  private Expr.Metric series() {
    int start = tokens.position();
    Expr.Metric operand = metric(expression(), start);
    if (operand instanceof Expr.Scalar) {
      throw tokens.errorFrom(start, "expected series, not a number; write that as vector(1)");
    }
    return operand;
  }

  private Expr.Metric metric(Expr operand, int start) {
    if (operand instanceof Expr.Metric metric) {
      return metric;
    }
    throw tokens.errorFrom(
        start, "these are log lines, not numbers; count them, as in count_over_time({...}[5m])");
  }

  private Expr.@Nullable Grouping grouping() {
    boolean by = tokens.accept("by");
    return (by || tokens.accept("without")) ? new Expr.Grouping(by, labels()) : null;
  }

  private List<String> labels() {
    tokens.expect("(");
    List<String> labels = tokens.at(")") ? List.of() : tokens.list(tokens::label);
    tokens.expect(")");
    return labels;
  }
}
