package dev.cordwood.query.filter;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Words;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.util.HexFormat;

/**
 * The placeholders of {@code pattern_match}. Each takes as much as it can, and never gives back.
 */
enum Placeholder {
  N,
  UUID,
  IP4,
  TIME,
  DATE,
  DATETIME,
  W;

  // The only ASCII word characters that may touch a number: units, and marks as in 0x1f or v2.
  private static final String BEFORE_NUMBER = "_TXxvshm";
  private static final String AFTER_NUMBER = "_TZsmhun";

  /** Where the placeholder ends if it starts at {@code at}, or the complement of where it fails. */
  int end(byte[] bytes, int at, int to) {
    return switch (this) {
      case N -> number(bytes, at, to);
      case UUID -> numbers(5, '-', bytes, at, to);
      case IP4 -> numbers(4, '.', bytes, at, to);
      case TIME -> time(bytes, at, to);
      case DATE -> Math.max(numbers(3, '-', bytes, at, to), numbers(3, '/', bytes, at, to));
      case DATETIME -> dateTime(bytes, at, to);
      case W -> word(bytes, at, to);
    };
  }

  /** Whether a pattern that opens with this placeholder may start after such a byte. */
  boolean mayFollow(byte previous) {
    return this == W || !Words.isWordCharacter(previous) || BEFORE_NUMBER.indexOf(previous) >= 0;
  }

  private static int number(byte[] bytes, int from, int to) {
    int at = from;
    boolean hex = false;
    for (; at < to && HexFormat.isHexDigit(bytes[at]); at++) {
      hex |= !Digits.isDigit(bytes[at]);
    }
    int length = at - from;
    boolean touches =
        at < to && Words.isWordCharacter(bytes[at]) && AFTER_NUMBER.indexOf(bytes[at]) < 0;
    return length == 0 || touches || (hex && (length < 4 || length % 2 != 0)) ? ~at : at;
  }

  private static int numbers(int count, char separator, byte[] bytes, int from, int to) {
    int at = number(bytes, from, to);
    for (int i = 1; i < count && at >= 0; i++) {
      at = sees(separator, bytes, at, to) ? number(bytes, at + 1, to) : ~at;
    }
    return at;
  }

  private static int time(byte[] bytes, int from, int to) {
    int at = numbers(3, ':', bytes, from, to);
    boolean fraction = sees('.', bytes, at, to) || sees(',', bytes, at, to);
    return fraction ? Math.max(at, number(bytes, at + 1, to)) : at;
  }

  private static int dateTime(byte[] bytes, int from, int to) {
    int at = DATE.end(bytes, from, to);
    if (!sees('T', bytes, at, to) && !sees(' ', bytes, at, to)) {
      return at < 0 ? at : ~at;
    }
    at = time(bytes, at + 1, to);
    if (sees('+', bytes, at, to) || sees('-', bytes, at, to)) {
      return Math.max(at, numbers(2, ':', bytes, at + 1, to));
    }
    return sees('Z', bytes, at, to) ? at + 1 : at;
  }

  private static boolean sees(char wanted, byte[] bytes, int at, int to) {
    return at >= 0 && at < to && bytes[at] == wanted;
  }

  private static int word(byte[] bytes, int from, int to) {
    if (from < to && Quoting.isQuote(bytes[from])) {
      return Quoting.unquote(bytes, from, to, new ByteBuilder());
    }
    int end = Words.endOfWord(bytes, from, to);
    return end == from ? ~from : end;
  }
}
