package dev.cordwood.query.template;

/** A template that is malformed, or that failed on some data. The message is meant for the user. */
public final class TemplateException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public TemplateException(String message) {
    super(message, null, false, false);
  }

  /** The user's text, short enough for a message. */
  static String quote(String text) {
    return '"' + (text.length() <= 80 ? text : text.substring(0, 80) + "...") + '"';
  }
}
