package dev.cordwood.query.filter;

import dev.cordwood.query.value.Words;
import dev.cordwood.storage.bytes.Utf8;

/** Whether a stretch {@code [start, end)} of a value {@code [from, to)} cuts a word. */
final class WordBounds {
  private static final int REPLACEMENT_CHARACTER = 0xfffd;

  private WordBounds() {}

  static boolean cutsAtStart(byte[] bytes, int from, int start, int end) {
    return start > from
        && continuesWord(characterBefore(bytes, from, start))
        && Words.isWordAt(bytes, start, end);
  }

  static boolean cutsAtEnd(byte[] bytes, int start, int end, int to) {
    return end < to
        && continuesWord(Utf8.codePointAt(bytes, end, to))
        && Words.isWordCharacter(characterBefore(bytes, start, end));
  }

  private static int characterBefore(byte[] bytes, int from, int end) {
    return bytes[end - 1] >= 0 ? bytes[end - 1] : Utf8.codePointBefore(bytes, from, end);
  }

  /** An unreadable character may have been a letter, so no word ends at one. */
  private static boolean continuesWord(int codePoint) {
    return Words.isWordCharacter(codePoint)
        || codePoint == Utf8.MALFORMED
        || codePoint == REPLACEMENT_CHARACTER;
  }
}
