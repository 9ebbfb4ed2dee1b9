package dev.cordwood.query.json;

import static dev.cordwood.storage.bytes.Bytes.EACH_BYTE;
import static dev.cordwood.storage.bytes.Bytes.HIGH_BITS;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;

/**
 * The tokens of JSON. Each step takes a position and returns the next one, or {@link #FAILED}: most
 * texts that a query tries are not JSON, and an exception for each would be slow.
 *
 * <p>Logs are not always strict JSON, so this also accepts control characters and unknown escapes
 * in strings, {@code NaN} and {@code Infinity}, and numbers such as {@code +1} and {@code 007}.
 */
public final class JsonCursor {
  public static final int FAILED = -1;

  private static final long QUOTES = '"' * EACH_BYTE;
  private static final long BACKSLASHES = '\\' * EACH_BYTE;

  private final int maxDepth;
  private JsonFault fault = JsonFault.NONE;
  private int faultAt;
  private boolean escaped;
  private boolean spaced;

  public JsonCursor(int maxDepth) {
    this.maxDepth = maxDepth;
  }

  JsonFault fault() {
    return fault;
  }

  int faultAt() {
    return faultAt;
  }

  int fail(JsonFault cause, int at, int to) {
    fault = at >= to ? JsonFault.CUT_OFF : cause;
    faultAt = Math.min(at, to);
    return FAILED;
  }

  boolean isTooDeep(int depth) {
    return depth > maxDepth;
  }

  public static boolean isSpace(byte b) {
    return b <= ' ' && (b == ' ' || b == '\n' || b == '\r' || b == '\t');
  }

  public static int skipSpace(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isSpace(text[at])) {
      at++;
    }
    return at;
  }

  /** Whether the string that {@link #closingQuote} last passed has a backslash. */
  public boolean wasEscaped() {
    return escaped;
  }

  /** The place of the quote that ends the string whose content starts at {@code from}. */
  public int closingQuote(byte[] text, int from, int to) {
    escaped = false;
    int at = from;
    // Words may reach past the range, as long as they stay in the array.
    int lastWord = Math.min(to - 1, text.length - Long.BYTES);
    while (at <= lastWord) {
      long word = Bytes.getLong(text, at);
      long quotes = word ^ QUOTES;
      long slashes = word ^ BACKSLASHES;
      long found = (((quotes - EACH_BYTE) & ~quotes) | ((slashes - EACH_BYTE) & ~slashes));
      found &= HIGH_BITS;
      if (found == 0) {
        at += Long.BYTES;
        continue;
      }
      at += Long.numberOfTrailingZeros(found) >>> 3;
      if (text[at] == '"') {
        return at < to ? at : fail(JsonFault.CUT_OFF, to, to);
      }
      escaped = true;
      at += 2;
    }
    for (; at < to; at++) {
      if (text[at] == '"') {
        return at;
      }
      if (text[at] == '\\') {
        escaped = true;
        at++;
      }
    }
    return fail(JsonFault.CUT_OFF, to, to);
  }

  /** Passes a number, {@code true}, {@code false} or {@code null}. */
  public int skipScalar(byte[] text, int from, int to) {
    int at = from;
    boolean digits = false;
    for (; at < to; at++) {
      byte b = text[at];
      if (Digits.isDigit(b)) {
        digits = true;
      } else if (b != '.' && b != '-' && b != '+' && (b | 0x20) != 'e') {
        break;
      }
    }
    return digits ? at : skipWord(text, from, to);
  }

  private int skipWord(byte[] text, int from, int to) {
    int start = (from < to && (text[from] == '-' || text[from] == '+')) ? from + 1 : from;
    int end = start;
    while (end < to && (text[end] | 0x20) >= 'a' && (text[end] | 0x20) <= 'z') {
      end++;
    }
    boolean known =
        spells(text, from, end, "true", 0)
            || spells(text, from, end, "false", 0)
            || spells(text, from, end, "null", 0)
            || spells(text, start, end, "nan", 0x20)
            || spells(text, start, end, "inf", 0x20)
            || spells(text, start, end, "infinity", 0x20);
    return known ? end : fail(JsonFault.NO_VALUE, end == to ? to : from, to);
  }

  private static boolean spells(byte[] text, int from, int to, String word, int caseBit) {
    if (to - from != word.length()) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if ((text[from + i] | caseBit) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  static boolean isNull(byte[] text, int from, int to) {
    return text[from] == 'n' && spells(text, from, to, "null", 0);
  }

  /** Whether the container that {@link #skipContainer} last passed has space between its tokens. */
  boolean wasSpaced() {
    return spaced;
  }

  /** Checks and passes the array or object at {@code from}, which is {@code depth} levels deep. */
  public int skipContainer(byte[] text, int from, int to, int depth) {
    spaced = false;
    return container(text, from, to, depth);
  }

  private int container(byte[] text, int from, int to, int depth) {
    if (isTooDeep(depth)) {
      return fail(JsonFault.TOO_DEEP, from, to);
    }
    boolean object = text[from] == '{';
    int close = object ? '}' : ']';
    int at = noteSpace(text, from + 1, to);
    if (at < to && text[at] == close) {
      return at + 1;
    }
    while (true) {
      at = object ? key(text, at, to) : at;
      at = at == FAILED ? FAILED : value(text, at, to, depth);
      if (at == FAILED) {
        return FAILED;
      }
      at = noteSpace(text, at, to);
      if (at < to && text[at] == close) {
        return at + 1;
      }
      if (at == to || text[at] != ',') {
        return fail(JsonFault.NO_SEPARATOR, at, to);
      }
      at = noteSpace(text, at + 1, to);
    }
  }

  private int key(byte[] text, int from, int to) {
    if (from == to || text[from] != '"') {
      return fail(JsonFault.NO_KEY, from, to);
    }
    int at = closingQuote(text, from + 1, to);
    if (at == FAILED) {
      return FAILED;
    }
    at = noteSpace(text, at + 1, to);
    return (at < to && text[at] == ':')
        ? noteSpace(text, at + 1, to)
        : fail(JsonFault.NO_COLON, at, to);
  }

  private int value(byte[] text, int from, int to, int depth) {
    byte first = from < to ? text[from] : 0;
    if (first == '"') {
      int quote = closingQuote(text, from + 1, to);
      return quote == FAILED ? FAILED : quote + 1;
    }
    return (first == '{' || first == '[')
        ? container(text, from, to, depth + 1)
        : skipScalar(text, from, to);
  }

  private int noteSpace(byte[] text, int from, int to) {
    int at = skipSpace(text, from, to);
    spaced |= at > from;
    return at;
  }

  /** Appends well-formed JSON without the space between its tokens. */
  void appendCompact(byte[] text, int from, int to, ByteBuilder out) {
    int at = from;
    while (at < to) {
      if (text[at] == '"') {
        int end = closingQuote(text, at + 1, to) + 1;
        out.append(text, at, end);
        at = end;
      } else if (isSpace(text[at])) {
        at++;
      } else {
        out.append(text[at++]);
      }
    }
  }
}
