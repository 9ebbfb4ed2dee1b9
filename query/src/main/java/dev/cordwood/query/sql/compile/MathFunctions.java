package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.MathExpression;
import dev.cordwood.query.value.Numeral;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Arithmetic. Within one {@code math} expression, NaN stands for NULL. */
final class MathFunctions {
  private static final Set<String> NAMES =
      Set.of(
          "+", "-", "*", "/", "%", "MOD", "ABS", "CEIL", "CEILING", "FLOOR", "ROUND", "TRUNC",
          "SIGN", "SQRT", "POWER", "POW", "EXP", "LN", "LOG10", "LOG2", "PI");
  private static final Pattern WHOLE_TYPE = Pattern.compile("CAST AS (SMALL|BIG)?INT(EGER)?");
  private static final Pattern FRACTION_TYPE =
      Pattern.compile("CAST AS (REAL|FLOAT|DOUBLE( PRECISION)?|NUMERIC|DECIMAL)");

  private final Scalars scalars;

  private MathFunctions(Scalars scalars) {
    this.scalars = scalars;
  }

  /** The value, or null if the function is none of these. */
  static Term.@Nullable Atom value(Arguments call) {
    if (!isMath(call.name())) {
      return null;
    }
    // Adding zero turns -0 into 0.
    return call.pipeline()
        .calculate(
            binary(
                MathExpression.Operator.ADD,
                new MathFunctions(call.scalars()).expression(call),
                constant(0)));
  }

  private static boolean isMath(String name) {
    return NAMES.contains(name)
        || WHOLE_TYPE.matcher(name).matches()
        || FRACTION_TYPE.matcher(name).matches();
  }

  static MathExpression constant(double value) {
    return new MathExpression.Constant(Numeral.of(value));
  }

  static MathExpression binary(
      MathExpression.Operator operator, MathExpression left, MathExpression right) {
    return new MathExpression.Binary(operator, left, right);
  }

  static MathExpression call(MathExpression.Function function, MathExpression... arguments) {
    return new MathExpression.Call(function, List.of(arguments));
  }

  private MathExpression operand(Term term) {
    // What can give an infinity is settled first, so that it is NULL for what follows.
    boolean inline =
        term instanceof Term.Call(String name, List<Term> arguments)
            && List.of("+", "-", "*", "ABS", "CEIL", "FLOOR").contains(name)
            && !TimeFunctions.isShift(arguments);
    return inline
        ? scalars.compiler.nested(() -> expression(new Arguments((Term.Call) term, scalars)))
        : settled(term);
  }

  /** An operand that can be repeated. */
  private MathExpression settled(Term term) {
    Term.Atom value = scalars.value(term);
    if (value.type() == Term.Type.TIME) {
      throw new SqlException(
          "arithmetic on times is not supported; add an INTERVAL, or use EXTRACT(EPOCH FROM ...)");
    }
    return value instanceof Term.Literal(String text, Term.Type type) && type == Term.Type.NUMBER
        ? constant(Double.parseDouble(text))
        : new MathExpression.Field(scalars.pipeline.field(value).name());
  }

  private MathExpression expression(Arguments call) {
    return switch (call.name()) {
      case "+" -> pair(MathExpression.Operator.ADD, call);
      case "-" -> pair(MathExpression.Operator.SUBTRACT, call);
      case "*" -> pair(MathExpression.Operator.MULTIPLY, call);
      case "/" -> pair(MathExpression.Operator.DIVIDE, call);
      case "%", "MOD" -> pair(MathExpression.Operator.REMAINDER, call);
      case "ABS", "CEIL", "FLOOR", "EXP", "LN" ->
          call(MathExpression.Function.valueOf(call.name()), only(call));
      case "CEILING" -> call(MathExpression.Function.CEIL, only(call));
      case "SQRT" -> binary(MathExpression.Operator.POWER, only(call), constant(0.5));
      case "LOG10", "LOG2" -> logarithm(only(call), call.name().equals("LOG2") ? 2 : 10);
      case "ROUND" -> round(call.counted(1, 2));
      case "POWER", "POW" -> {
        MathExpression base = settled(call.counted(2, 2).terms().getFirst());
        MathExpression exponent = settled(call.terms().getLast());
        yield nullWith(
            binary(MathExpression.Operator.POWER, base, exponent),
            binary(MathExpression.Operator.ADD, base, exponent));
      }
      case "SIGN" -> {
        MathExpression value = settled(call.counted(1, 1).terms().getFirst());
        MathExpression ratio =
            binary(MathExpression.Operator.DIVIDE, value, call(MathExpression.Function.ABS, value));
        yield binary(MathExpression.Operator.DEFAULT, ratio, value);
      }
      case "PI" -> {
        var _ = call.counted(0, 0);
        yield constant(Math.PI);
      }
      case String cast when FRACTION_TYPE.matcher(cast).matches() -> only(call);
      default -> {
        MathExpression value = settled(call.counted(1, 1).terms().getFirst());
        yield binary(
            MathExpression.Operator.SUBTRACT,
            value,
            binary(MathExpression.Operator.REMAINDER, value, constant(1)));
      }
    };
  }

  private MathExpression only(Arguments call) {
    return operand(call.counted(1, 1).terms().getFirst());
  }

  private MathExpression pair(MathExpression.Operator operator, Arguments call) {
    return binary(
        operator, operand(call.counted(2, 2).terms().getFirst()), operand(call.terms().getLast()));
  }

  /** A power of one, or to zero, is a number even if its other operand is not. */
  private static MathExpression nullWith(MathExpression value, MathExpression operands) {
    return binary(
        MathExpression.Operator.ADD,
        value,
        binary(MathExpression.Operator.MULTIPLY, operands, constant(0)));
  }

  /** The quotient of two logarithms misses whole numbers by a hair, which rounding mends. */
  private static MathExpression logarithm(MathExpression value, int base) {
    return rounded(
        binary(
            MathExpression.Operator.DIVIDE,
            call(MathExpression.Function.LN, value),
            constant(Math.log(base))),
        13);
  }

  private MathExpression round(Arguments call) {
    int digits = call.count() == 1 ? 0 : Math.clamp(call.small(1), -30, 30);
    if (digits <= 0) {
      return rounded(operand(call.terms().getFirst()), digits);
    }
    // The double for 1.005 is a hair less than that, and should round up all the same.
    MathExpression value = settled(call.terms().getFirst());
    double most = Math.pow(10, -digits - 5);
    MathExpression hair = binary(MathExpression.Operator.MULTIPLY, value, constant(3e-16));
    hair = call(MathExpression.Function.MIN, hair, constant(most));
    hair = call(MathExpression.Function.MAX, hair, constant(-most));
    return rounded(binary(MathExpression.Operator.ADD, value, hair), digits);
  }

  private static MathExpression rounded(MathExpression value, int digits) {
    if (digits == 0) {
      return call(MathExpression.Function.ROUND, value);
    }
    MathExpression scale = constant(Math.pow(10, Math.abs(digits)));
    MathExpression.Operator there =
        digits > 0 ? MathExpression.Operator.MULTIPLY : MathExpression.Operator.DIVIDE;
    MathExpression.Operator back =
        digits > 0 ? MathExpression.Operator.DIVIDE : MathExpression.Operator.MULTIPLY;
    return binary(back, call(MathExpression.Function.ROUND, binary(there, value, scale)), scale);
  }
}
