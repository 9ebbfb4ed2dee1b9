package dev.cordwood.query.transform;

import dev.cordwood.query.tree.MathExpression;
import java.math.BigDecimal;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * The operations of {@code math}. Each overwrites its first array with the results, and returns it.
 */
final class Arithmetic {
  private Arithmetic() {}

  static double[] apply(MathExpression.Operator operator, double[] left, double[] right) {
    // The commonest have loops of their own, which the compiler turns into vector instructions.
    switch (operator) {
      case ADD -> {
        for (int i = 0; i < left.length; i++) {
          left[i] += right[i];
        }
      }
      case SUBTRACT -> {
        for (int i = 0; i < left.length; i++) {
          left[i] -= right[i];
        }
      }
      case MULTIPLY -> {
        for (int i = 0; i < left.length; i++) {
          left[i] *= right[i];
        }
      }
      case DIVIDE -> {
        for (int i = 0; i < left.length; i++) {
          left[i] /= right[i];
        }
      }
      case REMAINDER -> combine(left, right, Arithmetic::remainder);
      case POWER -> combine(left, right, Arithmetic::power);
      case AND -> combine(left, right, (a, b) -> fromBits(bits(a) & bits(b), a, b));
      case OR -> combine(left, right, (a, b) -> fromBits(bits(a) | bits(b), a, b));
      case XOR -> combine(left, right, (a, b) -> fromBits(bits(a) ^ bits(b), a, b));
      case DEFAULT -> combine(left, right, (a, b) -> Double.isNaN(a) ? b : a);
    }
    return left;
  }

  static double[] map(double[] values, DoubleUnaryOperator function) {
    for (int i = 0; i < values.length; i++) {
      values[i] = function.applyAsDouble(values[i]);
    }
    return values;
  }

  /** Keeps the greater or the lesser of each pair, but never NaN rather than a number. */
  static void keepExtremes(double[] values, double[] others, boolean greater) {
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i]) || (greater ? others[i] > values[i] : others[i] < values[i])) {
        values[i] = others[i];
      }
    }
  }

  /** Halves go away from zero. */
  static double round(double value) {
    double magnitude = Math.abs(value);
    double floor = Math.floor(magnitude);
    return Math.copySign(magnitude - floor >= 0.5 ? floor + 1 : floor, value);
  }

  static double[] roundToMultiples(double[] values, double[] steps) {
    double step = Double.NaN;
    double scale = 1;
    for (int i = 0; i < values.length; i++) {
      if (steps[i] != step) {
        step = steps[i];
        scale =
            (Double.isFinite(step) && step != Math.rint(step))
                ? Math.pow(10, BigDecimal.valueOf(step).stripTrailingZeros().scale())
                : 1;
      }
      double beyond = values[i] + Math.copySign(step, values[i]) / 2;
      double multiple = beyond - exactRemainder(beyond, step);
      // A multiple has no more decimal places than its step: the rest is binary noise.
      values[i] =
          Math.abs(multiple * scale) < 0x1p53 ? Math.rint(multiple * scale) / scale : multiple;
    }
    return values;
  }

  /** Whether a long holds the value exactly and prints it the same way. */
  static boolean isWhole(double value) {
    return Math.abs(value) < 0x1p53 && Double.compare(value, (double) (long) value) == 0;
  }

  private static void combine(double[] left, double[] right, DoubleBinaryOperator function) {
    for (int i = 0; i < left.length; i++) {
      left[i] = function.applyAsDouble(left[i], right[i]);
    }
  }

  private static double remainder(double dividend, double divisor) {
    long a = (long) dividend;
    long b = (long) divisor;
    boolean whole =
        (double) a == dividend
            && (double) b == divisor
            && a != Long.MAX_VALUE
            && b != Long.MAX_VALUE;
    return (whole && b != 0) ? (double) (a % b) : exactRemainder(dividend, divisor);
  }

  /** What {@code %} gives, many times faster where the quotient is small. */
  static double exactRemainder(double dividend, double divisor) {
    double a = Math.abs(dividend);
    double b = Math.abs(divisor);
    double quotient = Math.floor(a / b);
    if (!(quotient < 0x1p52) || Double.isInfinite(b)) {
      return Double.isNaN(dividend) ? dividend : dividend % divisor;
    }
    double rest = Math.fma(-quotient, b, a);
    // The division may have rounded up to a whole number.
    return Math.copySign(rest < 0 ? Math.fma(1 - quotient, b, a) : rest, dividend);
  }

  /** As in IEEE 754, from which Java departs for a base of one or minus one. */
  private static double power(double base, double exponent) {
    return (base == 1 || (base == -1 && Double.isInfinite(exponent)))
        ? 1
        : Math.pow(base, exponent);
  }

  /**
   * The whole part as 64 bits, in two's complement if it is negative. Beyond those, the top bit.
   */
  private static long bits(double value) {
    if (value < 0x1p63) {
      return (long) value;
    }
    return value < 0x1p64 ? (long) (value - 0x1p63) | Long.MIN_VALUE : Long.MIN_VALUE;
  }

  private static double fromBits(long bits, double a, double b) {
    if (Double.isNaN(a) || Double.isNaN(b)) {
      return Double.NaN;
    }
    // The lowest bit stays, so that halving rounds as the whole would.
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }
}
