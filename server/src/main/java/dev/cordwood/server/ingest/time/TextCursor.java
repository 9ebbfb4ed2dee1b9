package dev.cordwood.server.ingest.time;

import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Utf8;
import java.util.List;

/** A place in the text of a time. Each step moves on only if it finds what it looks for. */
final class TextCursor {
  private byte[] text = {};
  private int end;
  int at;

  void reset(byte[] newText, int from, int to) {
    text = newText;
    at = from;
    end = to;
  }

  boolean isAtEnd() {
    return at == end;
  }

  /** The byte so many places ahead, or zero past the end. */
  int peek(int ahead) {
    return at + ahead < end ? text[at + ahead] : 0;
  }

  boolean skip(int wanted) {
    boolean found = at < end && text[at] == wanted;
    at += found ? 1 : 0;
    return found;
  }

  boolean skipOneOf(String wanted) {
    return wanted.indexOf(peek(0)) >= 0 && skip(peek(0));
  }

  boolean skipSpaces() {
    int start = at;
    for (int width = spaceWidth(); width > 0; width = spaceWidth()) {
      at += width;
    }
    return at > start;
  }

  /** Formatters for people use no-break spaces; Java's puts a narrow one before AM and PM. */
  private int spaceWidth() {
    int codePoint = at < end ? Utf8.codePointAt(text, at, end) : 0;
    return (codePoint == ' ' || codePoint == 0xa0 || codePoint == 0x202f)
        ? Utf8.width(codePoint)
        : 0;
  }

  int digitsAhead() {
    int count = 0;
    while (Digits.isDigit(peek(count))) {
      count++;
    }
    return count;
  }

  int lettersAhead() {
    int count = 0;
    while ((peek(count) | 0x20) >= 'a' && (peek(count) | 0x20) <= 'z') {
      count++;
    }
    return count;
  }

  /** The next digits, which must be there. */
  int take(int digits) {
    at += digits;
    return (int) Digits.parse(text, at - digits, at);
  }

  /** A whole run of digits of such a length, or -1. */
  int number(int fewest, int most) {
    int digits = digitsAhead();
    return (digits < fewest || digits > most) ? -1 : take(digits);
  }

  /** The place in a list of lower-case words of the next word or of its first letters, or -1. */
  int word(List<String> words, int fewestLetters) {
    int letters = lettersAhead();
    for (int index = 0; letters > 0 && index < words.size(); index++) {
      String word = words.get(index);
      if (letters >= Math.min(fewestLetters, word.length()) && startsWithNext(word, letters)) {
        at += letters;
        return index;
      }
    }
    return -1;
  }

  private boolean startsWithNext(String word, int letters) {
    for (int i = 0; i < letters; i++) {
      if (i == word.length() || word.charAt(i) != (peek(i) | 0x20)) {
        return false;
      }
    }
    return true;
  }
}
