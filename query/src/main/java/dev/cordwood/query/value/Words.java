package dev.cordwood.query.value;

import dev.cordwood.storage.bytes.Utf8;

/** Words are runs of Unicode letters, digits and underscores. Malformed UTF-8 is in no word. */
public final class Words {
  /** The word characters below 64, and from 64 to 127, a bit for each. */
  private static final long LOW_ASCII = 0x03ff000000000000L;

  private static final long HIGH_ASCII = 0x07fffffe87fffffeL;

  private Words() {}

  /** Also takes {@link Utf8#MALFORMED}. */
  public static boolean isWordCharacter(int codePoint) {
    if (codePoint >= 0x80) {
      return Character.isLetterOrDigit(codePoint);
    }
    return codePoint >= 0 && ((codePoint < 64 ? LOW_ASCII : HIGH_ASCII) >>> codePoint & 1) != 0;
  }

  /** Whether a word character starts at {@code at}. None does at {@code to}. */
  public static boolean isWordAt(byte[] bytes, int at, int to) {
    return at < to && isWordCharacter(Utf8.codePointAt(bytes, at, to));
  }

  /** Whether a word character ends at {@code end}. None does at {@code from}. */
  public static boolean isWordBefore(byte[] bytes, int from, int end) {
    return end > from && isWordCharacter(Utf8.codePointBefore(bytes, from, end));
  }

  /** The first place from {@code from} on that starts a word character, or {@code to}. */
  public static int nextWord(byte[] bytes, int from, int to) {
    return skip(bytes, from, to, false);
  }

  /** The first place from {@code from} on that starts no word character, or {@code to}. */
  public static int endOfWord(byte[] bytes, int from, int to) {
    return skip(bytes, from, to, true);
  }

  private static int skip(byte[] bytes, int from, int to, boolean word) {
    int at = from;
    while (at < to) {
      int codePoint = Utf8.codePointAt(bytes, at, to);
      if (isWordCharacter(codePoint) != word) {
        break;
      }
      at += Utf8.width(codePoint);
    }
    return at;
  }
}
