package dev.cordwood.query.regex;

/** A condition on the characters on either side of a place. */
enum Anchor {
  TEXT_START,
  TEXT_END,
  LINE_START,
  LINE_END,
  WORD_BOUNDARY,
  NO_WORD_BOUNDARY;

  /** Stands for the character before the text's start or after its end. */
  static final int EDGE = -1;

  boolean holdsBetween(int before, int after) {
    return switch (this) {
      case TEXT_START -> before == EDGE;
      case TEXT_END -> after == EDGE;
      case LINE_START -> before == EDGE || before == '\n';
      case LINE_END -> after == EDGE || after == '\n';
      case WORD_BOUNDARY -> isWord(before) != isWord(after);
      case NO_WORD_BOUNDARY -> isWord(before) == isWord(after);
    };
  }

  /** Anchors tell only ASCII characters apart, so single bytes decide. */
  boolean holdsAt(byte[] bytes, int from, int to, int at) {
    return holdsBetween(
        at == from ? EDGE : bytes[at - 1] & 0xff, at == to ? EDGE : bytes[at] & 0xff);
  }

  /** One character for all those that no anchor can tell from {@code character}. */
  static int representative(int character) {
    return character == '\n' ? '\n' : isWord(character) ? 'a' : ' ';
  }

  private static boolean isWord(int character) {
    return character != EDGE && NamedClasses.WORD.contains(character);
  }
}
