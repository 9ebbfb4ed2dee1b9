package dev.cordwood.query.tree;

/** LogQL's comparisons of numbers. A symbol comes before those that it starts with. */
public enum Comparison {
  EQUAL("=="),
  NOT_EQUAL("!="),
  AT_LEAST(">="),
  GREATER(">"),
  AT_MOST("<="),
  LESS("<");

  private final String symbol;

  Comparison(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }

  public boolean holds(double left, double right) {
    return switch (this) {
      case EQUAL -> left == right;
      case NOT_EQUAL -> left != right;
      case AT_LEAST -> left >= right;
      case GREATER -> left > right;
      case AT_MOST -> left <= right;
      case LESS -> left < right;
    };
  }
}
