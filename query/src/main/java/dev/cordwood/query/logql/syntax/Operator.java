package dev.cordwood.query.logql.syntax;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.tree.Comparison;
import org.jspecify.annotations.Nullable;

/** The binary operators. A symbol comes before those that it starts with. */
public enum Operator {
  OR("or", 1, null),
  AND("and", 2, null),
  UNLESS("unless", 2, null),
  EQUAL(Comparison.EQUAL),
  NOT_EQUAL(Comparison.NOT_EQUAL),
  AT_LEAST(Comparison.AT_LEAST),
  GREATER(Comparison.GREATER),
  AT_MOST(Comparison.AT_MOST),
  LESS(Comparison.LESS),
  PLUS("+", 4, null),
  MINUS("-", 4, null),
  TIMES("*", 5, null),
  DIVIDE("/", 5, null),
  MODULO("%", 5, null),
  POWER("^", 6, null);

  final String symbol;
  final int precedence;
  private final @Nullable Comparison comparison;

  Operator(Comparison comparison) {
    this(comparison.symbol(), 3, comparison);
  }

  Operator(String symbol, int precedence, @Nullable Comparison comparison) {
    this.symbol = symbol;
    this.precedence = precedence;
    this.comparison = comparison;
  }

  public boolean isOnSets() {
    return this == OR || this == AND || this == UNLESS;
  }

  public boolean compares() {
    return comparison != null;
  }

  /** A comparison gives 0 or 1. As in Loki, a division by zero gives NaN. */
  public double apply(double left, double right) {
    return switch (this) {
      case PLUS -> left + right;
      case MINUS -> left - right;
      case TIMES -> left * right;
      case DIVIDE -> right == 0 ? Double.NaN : left / right;
      case MODULO -> left % right;
      case POWER ->
          (left == 1 || (left == -1 && Double.isInfinite(right))) ? 1 : Math.pow(left, right);
      default -> requireNonNull(comparison).holds(left, right) ? 1 : 0;
    };
  }
}
