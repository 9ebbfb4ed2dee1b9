package dev.cordwood.query.gotext;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Floating-point numbers in Go's notation. */
public final class GoNumbers {
  private GoNumbers() {}

  /** Reads what {@code strconv.ParseFloat} does. Null if malformed or too large for a double. */
  public static @Nullable Double parseFloat(String text) {
    int from = afterSign(text, 0);
    if (from == text.length()) {
      return null;
    }
    if (text.charAt(from) > '9') {
      return named(text, from);
    }
    boolean hex = text.regionMatches(true, from, "0x", 0, 2);
    if (!isWellFormed(text, hex ? from + 2 : from, hex)) {
      return null;
    }
    double value = JavaDoubleParser.parseDouble(text.replace("_", ""));
    return Double.isInfinite(value) ? null : value;
  }

  private static @Nullable Double named(String text, int from) {
    return switch (text.length() > 9 ? "" : text.substring(from).toLowerCase(Locale.ROOT)) {
      case "inf", "infinity" ->
          text.charAt(0) == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      case "nan" -> from == 0 ? Double.NaN : null;
      default -> null;
    };
  }

  private static boolean isWellFormed(String text, int from, boolean hex) {
    int at =
        afterDigits(
            text,
            hex && text.startsWith("_", from) && isDigit(text, from + 1, true) ? from + 1 : from,
            hex);
    boolean hasDigits = at > from;
    if (text.startsWith(".", at)) {
      int end = afterDigits(text, at + 1, hex);
      hasDigits |= end > at + 1;
      at = end;
    }
    if (!hasDigits || at == text.length()) {
      return hasDigits && !hex;
    }
    int exponent = afterSign(text, at + 1);
    return (text.charAt(at) | 0x20) == (hex ? 'p' : 'e')
        && exponent < text.length()
        && afterDigits(text, exponent, false) == text.length();
  }

  /** An underscore may stand between two digits. */
  private static int afterDigits(String text, int from, boolean hex) {
    int at = from;
    while (isDigit(text, at, hex)) {
      at += text.startsWith("_", at + 1) && isDigit(text, at + 2, hex) ? 2 : 1;
    }
    return at;
  }

  private static boolean isDigit(String text, int at, boolean hex) {
    char c = at < text.length() ? text.charAt(at) : 0;
    return hex ? HexFormat.isHexDigit(c) : c >= '0' && c <= '9';
  }

  static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  /** The fewest digits that read back as the value, with no exponent. */
  public static String plain(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "+Inf" : "-Inf";
    }
    if (value == 0) {
      return 1 / value < 0 ? "-0" : "0";
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
