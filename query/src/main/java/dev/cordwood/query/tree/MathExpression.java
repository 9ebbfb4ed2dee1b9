package dev.cordwood.query.tree;

import dev.cordwood.query.value.Numeral;
import java.util.List;

/** An expression of the {@code math} pipe. */
public sealed interface MathExpression {
  /** A number, duration, time or address; also {@code now()}, which is fixed when it is parsed. */
  record Constant(Numeral value) implements MathExpression {}

  record Field(String name) implements MathExpression {}

  /** Unary minus. Minus a constant is parsed as a constant. */
  record Negation(MathExpression operand) implements MathExpression {}

  record Binary(Operator operator, MathExpression left, MathExpression right)
      implements MathExpression {}

  record Call(Function function, List<MathExpression> arguments) implements MathExpression {
    public Call {
      arguments = List.copyOf(arguments);
    }
  }

  /** All group from the left. */
  enum Operator {
    POWER("^", 7),
    MULTIPLY("*", 6),
    DIVIDE("/", 6),
    REMAINDER("%", 6),
    ADD("+", 5),
    SUBTRACT("-", 5),
    AND("&", 4),
    XOR("xor", 3),
    OR("or", 2),
    DEFAULT("default", 1);

    private final String symbol;
    private final int precedence;

    Operator(String symbol, int precedence) {
      this.symbol = symbol;
      this.precedence = precedence;
    }

    public String symbol() {
      return symbol;
    }

    /** The higher binds tighter. */
    public int precedence() {
      return precedence;
    }
  }

  /** Each is spelt as its name in lower case. */
  enum Function {
    ABS(1, 1),
    CEIL(1, 1),
    EXP(1, 1),
    FLOOR(1, 1),
    LN(1, 1),
    MAX(2, Integer.MAX_VALUE),
    MIN(2, Integer.MAX_VALUE),
    RAND(0, 0),
    ROUND(1, 2);

    private final int minArguments;
    private final int maxArguments;

    Function(int minArguments, int maxArguments) {
      this.minArguments = minArguments;
      this.maxArguments = maxArguments;
    }

    public int minArguments() {
      return minArguments;
    }

    public int maxArguments() {
      return maxArguments;
    }
  }
}
