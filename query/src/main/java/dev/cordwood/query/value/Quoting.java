package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Utf8;
import java.util.HexFormat;

/** Strings in double quotes, single quotes or backticks, as in queries and in logs. */
public final class Quoting {
  private static final String ESCAPE_LETTERS = "abtnvfr";
  private static final char FIRST_ESCAPED = 7;

  private Quoting() {}

  public static boolean isQuote(int b) {
    return b == '"' || b == '\'' || b == '`';
  }

  public static String quote(String text) {
    return quote(Text.of(text));
  }

  /** The text in double quotes, with all that is invisible or not UTF-8 escaped. */
  public static String quote(Text text) {
    byte[] bytes = text.bytes();
    HexFormat hex = HexFormat.of();
    StringBuilder out = new StringBuilder("\"");
    for (int at = 0; at < bytes.length; ) {
      int codePoint = Utf8.codePointAt(bytes, at, bytes.length);
      if (codePoint == '"' || codePoint == '\\') {
        out.append('\\').append((char) codePoint);
      } else if (codePoint >= FIRST_ESCAPED && codePoint <= '\r') {
        out.append('\\').append(ESCAPE_LETTERS.charAt(codePoint - FIRST_ESCAPED));
      } else if (codePoint < ' ' || codePoint == 0x7f) {
        out.append("\\x").append(hex.toHexDigits(bytes[at]));
      } else if (isVisible(codePoint)) {
        out.appendCodePoint(codePoint);
      } else if (Character.isBmpCodePoint(codePoint)) {
        out.append("\\u").append(hex.toHexDigits((char) codePoint));
      } else {
        out.append("\\U").append(hex.toHexDigits(codePoint));
      }
      at += Utf8.width(codePoint);
    }
    return out.append('"').toString();
  }

  private static boolean isVisible(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.UNASSIGNED,
          Character.PRIVATE_USE,
          Character.SPACE_SEPARATOR,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          codePoint == ' ';
      default -> true;
    };
  }

  /**
   * Appends the content of the quoted string that starts at {@code from} and returns the place
   * after it. If there is none, it appends nothing and returns a negative number: {@code -1 - p},
   * where {@code p} is the place of the fault, or {@code to} if the string is not closed.
   */
  public static int unquote(byte[] bytes, int from, int to, ByteBuilder out) {
    if (from == to || !isQuote(bytes[from])) {
      return -1 - from;
    }
    byte quote = bytes[from];
    int initialLength = out.length();
    int at = from + 1;
    while (at < to && bytes[at] != quote && (bytes[at] != '\n' || quote != '"')) {
      if (bytes[at] == '\\' && quote != '`') {
        int next = unescape(bytes, at + 1, to, quote, out);
        if (next < 0) {
          break;
        }
        at = next;
      } else {
        // Backticks span lines, and mean the same whichever way the lines end.
        if (bytes[at] != '\r' || quote != '`') {
          out.append(bytes[at]);
        }
        at++;
      }
    }
    if (at < to && bytes[at] == quote) {
      return at + 1;
    }
    out.setLength(initialLength);
    return -1 - at;
  }

  private static int unescape(byte[] bytes, int at, int to, byte quote, ByteBuilder out) {
    if (at == to) {
      return -1;
    }
    int letter = bytes[at];
    int simple = ESCAPE_LETTERS.indexOf(letter);
    if (simple >= 0 || letter == '\\' || letter == quote) {
      out.append(simple >= 0 ? FIRST_ESCAPED + simple : letter);
      return at + 1;
    }
    boolean unicode = letter == 'u' || letter == 'U';
    int radix = unicode || letter == 'x' ? 16 : 8;
    int start = radix == 16 ? at + 1 : at;
    int end = start + (letter == 'U' ? 8 : letter == 'u' ? 4 : letter == 'x' ? 2 : 3);
    long value = 0;
    for (int i = start; i < end; i++) {
      int digit = i < to && bytes[i] >= 0 ? Character.digit(bytes[i], radix) : -1;
      if (digit < 0) {
        return -1;
      }
      value = value * radix + digit;
    }
    if (value > (unicode ? Character.MAX_CODE_POINT : 0xff)
        || (value >= 0xd800 && value <= 0xdfff)) {
      return -1;
    }
    // Only double quotes spell raw bytes.
    if (unicode || quote == '\'') {
      out.appendCodePoint((int) value);
    } else {
      out.append((int) value);
    }
    return end;
  }
}
