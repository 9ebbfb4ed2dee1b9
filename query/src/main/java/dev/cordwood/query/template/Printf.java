package dev.cordwood.query.template;

/** Walks a format of Go's {@code printf}. As in Go, a mistake is reported within the result. */
final class Printf {
  private static final int MAX_NUMBER = 1_000_000;

  private final Arguments in;
  private final String format;
  private final BoundedText out = new BoundedText();
  private int at;
  private int nextArgument = 1;
  private boolean reordered;
  private boolean badIndex;

  private Printf(Arguments in) {
    this.in = in;
    format = in.string(0);
  }

  static String format(Arguments in) {
    return new Printf(in).run();
  }

  private String run() {
    for (int percent = format.indexOf('%'); percent >= 0; percent = format.indexOf('%', at)) {
      out.add(format, at, percent);
      at = percent + 1;
      in.rendering().step();
      readDirective();
    }
    out.add(format, at, format.length());
    if (!reordered && nextArgument < in.count()) {
      for (int i = nextArgument; i < in.count(); i++) {
        out.add(i == nextArgument ? "%!(EXTRA " : ", ")
            .add(Directive.typed(in.get(i), Values.text(in.get(i))));
      }
      out.add(')');
    }
    return out.toString();
  }

  private void readDirective() {
    int from = at;
    while (at < format.length() && "+-# 0".indexOf(format.charAt(at)) >= 0) {
      at++;
    }
    String flags = format.substring(from, at);
    badIndex = false;
    readIndex();
    int width = skip('*') ? numberArgument("%!(BADWIDTH)", 0) : readNumber();
    int precision = -1;
    if (skip('.')) {
      readIndex();
      precision = skip('*') ? Math.max(-1, numberArgument("%!(BADPREC)", -1)) : readNumber();
    }
    readIndex();
    if (at == format.length()) {
      out.add("%!(NOVERB)");
      return;
    }
    int verb = format.codePointAt(at);
    at += Character.charCount(verb);
    if (verb == '%') {
      out.add('%');
    } else if (badIndex || nextArgument >= in.count()) {
      out.add("%!").add(Character.toString(verb)).add(badIndex ? "(BADINDEX)" : "(MISSING)");
    } else {
      Directive directive =
          Directive.of(width < 0 ? flags + '-' : flags, Math.abs(width), precision, verb);
      out.add(directive.format(in.get(nextArgument++), in.rendering()));
    }
  }

  private void readIndex() {
    if (skip('[')) {
      reordered = true;
      int index = readNumber();
      badIndex |= !skip(']') || index < 1 || index >= in.count();
      nextArgument = badIndex ? nextArgument : index;
    }
  }

  private int readNumber() {
    int number = 0;
    while (at < format.length() && format.charAt(at) >= '0' && format.charAt(at) <= '9') {
      number = bounded(number * 10L + format.charAt(at++) - '0');
    }
    return number;
  }

  private int numberArgument(String complaint, int fallback) {
    if (nextArgument < in.count() && in.get(nextArgument++) instanceof Long number) {
      return bounded(number);
    }
    out.add(complaint);
    return fallback;
  }

  private static int bounded(long number) {
    if (number > MAX_NUMBER || number < -MAX_NUMBER) {
      throw new TemplateException("a width or precision is above " + MAX_NUMBER);
    }
    return (int) number;
  }

  private boolean skip(char c) {
    boolean found = at < format.length() && format.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }
}
