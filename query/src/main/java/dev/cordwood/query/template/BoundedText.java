package dev.cordwood.query.template;

/** Text under construction, which fails the template before it grows too long. */
final class BoundedText {
  private static final int MAX_LENGTH = 4 << 20;

  private final StringBuilder text = new StringBuilder();

  static int checkLength(long length) {
    if (length > MAX_LENGTH) {
      throw new TemplateException("the text would be longer than " + MAX_LENGTH + " characters");
    }
    return (int) length;
  }

  /** Nothing if the count is negative. */
  static String repeat(String part, long count) {
    int times = Math.clamp(count, 0, MAX_LENGTH + 1);
    checkLength((long) times * part.length());
    return part.repeat(times);
  }

  BoundedText add(String part) {
    return add(part, 0, part.length());
  }

  BoundedText add(String part, int from, int to) {
    checkLength((long) text.length() + to - from);
    text.append(part, from, to);
    return this;
  }

  BoundedText add(char c) {
    checkLength(text.length() + 1L);
    text.append(c);
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
