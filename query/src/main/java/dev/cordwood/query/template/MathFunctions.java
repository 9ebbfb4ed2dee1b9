package dev.cordwood.query.template;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.gotext.GoNumbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.LongBinaryOperator;

/** Arithmetic. Any argument is converted, and one that is not a number counts as zero. */
final class MathFunctions {
  private static final int QUOTIENT_DECIMALS = 16;
  private static final int MAX_DIGITS = 2000;

  private MathFunctions() {}

  static void addTo(Functions.Builder table) {
    table.add("int", 1, in -> toLong(in.get(0)));
    table.add("float64", 1, in -> toDouble(in.get(0)));
    table.addVariadic("add", 0, in -> in.count() == 0 ? 0L : integers(in, Long::sum));
    table.add("sub", 2, in -> integers(in, (a, b) -> a - b));
    table.addVariadic("mul", 1, in -> integers(in, (a, b) -> a * b));
    table.add("div", 2, in -> integers(in, (a, b) -> a / divisor(b)));
    table.add("mod", 2, in -> integers(in, (a, b) -> a % divisor(b)));
    table.addVariadic("max", 1, in -> integers(in, Math::max));
    table.addVariadic("min", 1, in -> integers(in, Math::min));
    table.addVariadic("addf", 0, in -> in.count() == 0 ? 0.0 : decimals(in, BigDecimal::add));
    table.addVariadic("subf", 1, in -> decimals(in, BigDecimal::subtract));
    table.addVariadic("mulf", 1, in -> decimals(in, BigDecimal::multiply));
    table.addVariadic("divf", 1, in -> decimals(in, MathFunctions::divide));
    table.addVariadic("maxf", 1, in -> floats(in, Math::max));
    table.addVariadic("minf", 1, in -> floats(in, Math::min));
    table.add("ceil", 1, in -> Math.ceil(toDouble(in.get(0))));
    table.add("floor", 1, in -> Math.floor(toDouble(in.get(0))));
    table.add("round", 2, 3, MathFunctions::round);
  }

  private static long toLong(Object value) {
    return switch (Values.plain(value)) {
      case Number number -> number.longValue();
      case Boolean truth -> truth ? 1 : 0;
      case String text -> requireNonNullElse(Literals.integer(withoutFraction(text)), 0L);
      default -> 0;
    };
  }

  private static String withoutFraction(String text) {
    int point = text.indexOf('.');
    return point >= 0 && text.chars().skip(point + 1L).allMatch(c -> c >= '0' && c <= '9')
        ? text.substring(0, point)
        : text;
  }

  private static double toDouble(Object value) {
    return switch (value) {
      case Double number -> number;
      case String text -> requireNonNullElse(GoNumbers.parseFloat(text), 0.0);
      default -> (double) toLong(value);
    };
  }

  private static long divisor(long value) {
    if (value == 0) {
      throw new TemplateException("division by zero");
    }
    return value;
  }

  private static long integers(Arguments in, LongBinaryOperator operator) {
    long result = toLong(in.get(0));
    for (int i = 1; i < in.count(); i++) {
      result = operator.applyAsLong(result, toLong(in.get(i)));
    }
    return result;
  }

  private static double floats(Arguments in, DoubleBinaryOperator operator) {
    double result = toDouble(in.get(0));
    for (int i = 1; i < in.count(); i++) {
      result = operator.applyAsDouble(result, toDouble(in.get(i)));
    }
    return result;
  }

  /** Loki computes these in decimal, so that 0.1 and 0.2 make 0.3. */
  private static double decimals(Arguments in, BinaryOperator<BigDecimal> operator) {
    BigDecimal result = toDecimal(in.get(0));
    for (int i = 1; i < in.count(); i++) {
      result = operator.apply(result, toDecimal(in.get(i)));
      int digits = result.precision() + Math.abs(result.scale());
      if (digits > MAX_DIGITS) {
        throw new TemplateException("the result has more than " + MAX_DIGITS + " digits");
      }
      in.rendering().charge(digits);
    }
    return result.doubleValue();
  }

  private static BigDecimal toDecimal(Object value) {
    double number = toDouble(value);
    if (!Double.isFinite(number)) {
      throw new TemplateException("cannot compute with " + GoNumbers.plain(number));
    }
    return BigDecimal.valueOf(number);
  }

  private static BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
    if (divisor.signum() == 0) {
      throw new TemplateException("division by zero");
    }
    return dividend.divide(divisor, QUOTIENT_DECIMALS, RoundingMode.HALF_UP);
  }

  private static double round(Arguments in) {
    double scale = Math.pow(10, (double) in.integer(1));
    double scaled = toDouble(in.get(0)) * scale;
    double threshold = in.count() > 2 ? in.number(2) : 0.5;
    return (scaled % 1 >= threshold ? Math.ceil(scaled) : Math.floor(scaled)) / scale;
  }
}
