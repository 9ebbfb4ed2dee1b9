package dev.cordwood.query.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of {@code printf}'s directives, such as {@code %-8.2f}.
 *
 * @param precision -1 if there is none
 */
record Directive(
    boolean plus,
    boolean left,
    boolean sharp,
    boolean space,
    boolean zero,
    int width,
    int precision,
    int verb) {
  /** Enough to write any double exactly. */
  private static final int MAX_FLOAT_PRECISION = 1100;

  static Directive of(String flags, int width, int precision, int verb) {
    if (verb == 'v' && flags.contains("#")) {
      throw new TemplateException("%#v is not supported");
    }
    boolean left = flags.contains("-");
    return new Directive(
        flags.contains("+") && verb != 'v',
        left,
        flags.contains("#"),
        flags.contains(" "),
        flags.contains("0") && !left,
        width,
        precision,
        verb);
  }

  static String typed(Object value, String text) {
    return value == Nil.VALUE ? text : Values.typeName(value) + "=" + text;
  }

  String format(Object value, Rendering rendering) {
    rendering.step();
    if (value == Nil.VALUE) {
      return verb == 'v' || verb == 'T'
          ? pad("<nil>")
          : "%!" + Character.toString(verb) + "(<nil>)";
    }
    if (verb == 'T') {
      return pad(cut(Values.typeName(value)));
    }
    if (value instanceof List || value instanceof Map) {
      return Values.containerText(value, item -> format(item, rendering));
    }
    String text =
        switch (value) {
          case Long number -> integer(number);
          case Double number -> decimal(number);
          case Boolean truth -> verb == 't' || verb == 'v' ? pad(truth.toString()) : null;
          default ->
              "vsqxX".indexOf(verb) < 0 && Values.plain(value) instanceof Long number
                  ? integer(number)
                  : string(Values.text(value));
        };
    if (text != null) {
      return text;
    }
    Directive general = new Directive(plus, left, false, space, zero, width, precision, 'v');
    return "%!"
        + Character.toString(verb)
        + "("
        + typed(value, general.format(Values.plain(value), rendering))
        + ")";
  }

  private @Nullable String string(String text) {
    return switch (verb) {
      case 's', 'v' -> pad(cut(text));
      case 'q' ->
          pad(
              sharp && text.chars().noneMatch(c -> c == '`' || c == 0x7f || (c < ' ' && c != '\t'))
                  ? '`' + cut(text) + '`'
                  : Literals.quote(cut(text), '"', plus));
      case 'x', 'X' -> pad(inVerbsCase(hex(text.getBytes(UTF_8))));
      default -> null;
    };
  }

  private String hex(byte[] bytes) {
    int length = precision < 0 ? bytes.length : Math.min(precision, bytes.length);
    BoundedText.checkLength(2L * length);
    String prefix = sharp && length > 0 ? "0x" : "";
    return prefix + HexFormat.ofDelimiter(space ? " " + prefix : "").formatHex(bytes, 0, length);
  }

  private @Nullable String integer(long number) {
    int codePoint = number >= 0 && number <= Character.MAX_CODE_POINT ? (int) number : 0xfffd;
    return switch (verb) {
      case 'd', 'v' -> digits(number, 10, "");
      case 'b' -> digits(number, 2, sharp ? "0b" : "");
      case 'o' -> digits(number, 8, sharp && number != 0 ? "0" : "");
      case 'O' -> digits(number, 8, "0o");
      case 'x', 'X' -> inVerbsCase(digits(number, 16, sharp ? "0x" : ""));
      case 'c' -> pad(Character.toString(codePoint));
      case 'q' -> pad(Literals.quote(Character.toString(codePoint), '\'', plus));
      case 'U' ->
          padWith(
              " ",
              "U+"
                  + withZeros(
                      Long.toHexString(number).toUpperCase(Locale.ROOT), Math.max(4, precision)));
      default -> null;
    };
  }

  private String digits(long number, int radix, String prefix) {
    if (number == 0 && precision == 0) {
      return padWith(" ", "");
    }
    String sign = sign(number < 0);
    String digits = Long.toUnsignedString(number < 0 ? -number : number, radix);
    return padWith(
        " ",
        sign
            + prefix
            + withZeros(digits, zero && precision < 0 ? width - sign.length() : precision));
  }

  private @Nullable String decimal(double number) {
    if ("xXb".indexOf(verb) >= 0 || (sharp && "eEfFgG".indexOf(verb) >= 0)) {
      throw new TemplateException(
          "%" + (sharp ? "#" : "") + (char) verb + " of a float is not supported");
    }
    if ("eEfFgGv".indexOf(verb) < 0) {
      return null;
    }
    if (precision > MAX_FLOAT_PRECISION) {
      throw new TemplateException("a float's precision is above " + MAX_FLOAT_PRECISION);
    }
    String sign = sign(!Double.isNaN(number) && Math.copySign(1, number) < 0);
    if (!Double.isFinite(number)) {
      return padWith(
          " ", Double.isNaN(number) ? sign + "NaN" : (sign.isEmpty() ? "+" : sign) + "Inf");
    }
    char style = verb == 'v' ? 'g' : Character.toLowerCase((char) verb);
    String digits =
        FloatText.format(Math.abs(number), style, precision < 0 && style != 'g' ? 6 : precision);
    return padWith(" ", sign + withZeros(inVerbsCase(digits), zero ? width - sign.length() : 0));
  }

  private String sign(boolean negative) {
    return negative ? "-" : plus ? "+" : space ? " " : "";
  }

  private String inVerbsCase(String text) {
    return Character.isUpperCase(verb) ? text.toUpperCase(Locale.ROOT) : text;
  }

  private static String withZeros(String digits, int length) {
    return BoundedText.repeat("0", length - digits.length()) + digits;
  }

  private String cut(String text) {
    return precision < 0 || text.codePointCount(0, text.length()) <= precision
        ? text
        : text.substring(0, text.offsetByCodePoints(0, precision));
  }

  private String pad(String text) {
    return padWith(zero ? "0" : " ", text);
  }

  private String padWith(String filler, String text) {
    String padding = BoundedText.repeat(filler, width - text.codePointCount(0, text.length()));
    return left ? text + padding : padding + text;
  }
}
