package dev.cordwood.query.template;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads and writes Go's constants. Reading gives null for a malformed one. */
final class Literals {
  private static final String ESCAPE_LETTERS = "abfnrtv\\";
  private static final String ESCAPED = "\007\b\f\n\r\t\013\\";

  private Literals() {}

  static @Nullable Object parse(String source) {
    return switch (source.charAt(0)) {
      case '`' -> source.substring(1, source.length() - 1).replace("\r", "");
      case '"' -> unquote(source);
      case '\'' -> character(unquote(source));
      default -> number(source);
    };
  }

  private static @Nullable Long character(@Nullable String text) {
    return text != null && text.codePointCount(0, text.length()) == 1
        ? Long.valueOf(text.codePointAt(0))
        : null;
  }

  private static @Nullable Object number(String source) {
    Long integer = integer(source);
    if (integer != null) {
      return integer;
    }
    return source.chars().anyMatch(c -> ".eEpP".indexOf(c) >= 0)
        ? GoNumbers.parseFloat(source)
        : null;
  }

  /** An integer whose prefix gives its base, as in {@code 0x1f} and {@code 017}. */
  static @Nullable Long integer(String text) {
    boolean negative = text.startsWith("-");
    int at = negative || text.startsWith("+") ? 1 : 0;
    int radix = 10;
    if (text.startsWith("0", at) && at + 1 < text.length()) {
      int prefix = "xXbBoO".indexOf(text.charAt(at + 1));
      radix = prefix < 0 || prefix > 3 ? 8 : prefix < 2 ? 16 : 2;
      at += prefix < 0 ? 1 : 2;
    }
    boolean afterDigit = radix != 10;
    long belowZero = 0;
    int from = at;
    for (; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c != '_' || !afterDigit) {
        int digit = c < 128 ? Character.digit(c, radix) : -1;
        if (digit < 0 || belowZero < (Long.MIN_VALUE + digit) / radix) {
          return null;
        }
        belowZero = belowZero * radix - digit;
      }
      afterDigit = c != '_';
    }
    if (at == from || !afterDigit || (!negative && belowZero == Long.MIN_VALUE)) {
      return null;
    }
    return negative ? belowZero : -belowZero;
  }

  private static @Nullable String unquote(String source) {
    ByteBuilder out = new ByteBuilder();
    for (int at = 1; at < source.length() - 1; ) {
      if (source.charAt(at) == '\\') {
        at = unescape(source, at + 1, out);
        if (at < 0) {
          return null;
        }
      } else {
        out.appendCodePoint(source.codePointAt(at));
        at = source.offsetByCodePoints(at, 1);
      }
    }
    return out.toString();
  }

  /** Returns the place after the escape, or -1. */
  private static int unescape(String source, int at, ByteBuilder out) {
    char letter = source.charAt(at);
    int simple = ESCAPE_LETTERS.indexOf(letter);
    if (simple >= 0 || letter == source.charAt(0)) {
      out.append(simple >= 0 ? ESCAPED.charAt(simple) : letter);
      return at + 1;
    }
    int radix = "xuU".indexOf(letter) >= 0 ? 16 : 8;
    int end = at + (letter == 'U' ? 9 : letter == 'u' ? 5 : 3);
    long code = 0;
    for (int i = radix == 16 ? at + 1 : at; i < end; i++) {
      // The closing quotation mark is no digit, so this stays within the text.
      int digit = Character.digit(source.charAt(i), radix);
      if (digit < 0) {
        return -1;
      }
      code = code * radix + digit;
    }
    boolean isByte = end == at + 3;
    if (code > (isByte ? 0xff : Character.MAX_CODE_POINT) || (code >= 0xd800 && code <= 0xdfff)) {
      return -1;
    }
    if (isByte && source.charAt(0) == '"') {
      out.append((int) code);
    } else {
      out.appendCodePoint((int) code);
    }
    return end;
  }

  static String quote(String text, char quote, boolean asciiOnly) {
    BoundedText out = new BoundedText().add(quote);
    text.codePoints()
        .forEach(
            c -> {
              if (c == quote) {
                out.add('\\').add(quote);
              } else if (ESCAPED.indexOf(c) >= 0) {
                out.add('\\').add(ESCAPE_LETTERS.charAt(ESCAPED.indexOf(c)));
              } else if (isPrintable(c) && (c < 128 || !asciiOnly)) {
                out.add(Character.toString(c));
              } else {
                out.add(c < 128 ? "\\x" : c < 0x10000 ? "\\u" : "\\U");
                out.add(HexFormat.of().toHexDigits(c, c < 128 ? 2 : c < 0x10000 ? 4 : 8));
              }
            });
    return out.add(quote).toString();
  }

  static boolean isPrintable(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.PRIVATE_USE,
          Character.UNASSIGNED,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SPACE_SEPARATOR ->
          codePoint == ' ';
      default -> true;
    };
  }
}
