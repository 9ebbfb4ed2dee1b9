package dev.cordwood.query.regex;

/** A pattern that is malformed or too large. The message is meant for the user. */
public final class RegexException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;
  private static final int LONGEST_QUOTE = 200;

  RegexException(String pattern, String problem) {
    super("invalid regexp `" + shorten(pattern) + "`: " + problem);
  }

  static String shorten(String text) {
    return text.length() <= LONGEST_QUOTE ? text : text.substring(0, LONGEST_QUOTE) + "...";
  }
}
