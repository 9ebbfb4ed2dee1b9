package dev.cordwood.query.template;

import dev.cordwood.query.gotext.GoNumbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Writes a float for the verbs {@code e}, {@code f} and {@code g}. */
final class FloatText {
  private FloatText() {}

  /** For {@code g}, a precision of -1 asks for the fewest digits that read back as the value. */
  static String format(double value, char verb, int precision) {
    if (!Double.isFinite(value)) {
      return GoNumbers.plain(value);
    }
    String sign = Math.copySign(1, value) < 0 ? "-" : "";
    double size = Math.abs(value);
    if (verb == 'f') {
      return sign
          + new BigDecimal(size).setScale(precision, RoundingMode.HALF_EVEN).toPlainString();
    }
    if (verb == 'e') {
      return sign + scientific(rounded(size, precision + 1), precision + 1);
    }
    int digits = precision < 0 ? 6 : Math.max(precision, 1);
    BigDecimal number =
        (precision < 0 ? BigDecimal.valueOf(size) : rounded(size, digits)).stripTrailingZeros();
    int exponent = exponent(number);
    return sign
        + (exponent < -4 || exponent >= digits
            ? scientific(number, number.precision())
            : number.toPlainString());
  }

  private static BigDecimal rounded(double size, int digits) {
    return new BigDecimal(size, new MathContext(digits, RoundingMode.HALF_EVEN));
  }

  private static int exponent(BigDecimal number) {
    return number.precision() - number.scale() - 1;
  }

  private static String scientific(BigDecimal number, int digitCount) {
    String digits = number.unscaledValue() + "0".repeat(digitCount - number.precision());
    int exponent = exponent(number);
    return digits.charAt(0)
        + (digitCount > 1 ? "." : "")
        + digits.substring(1)
        + (exponent < 0 ? "e-" : "e+")
        + (Math.abs(exponent) < 10 ? "0" : "")
        + Math.abs(exponent);
  }
}
