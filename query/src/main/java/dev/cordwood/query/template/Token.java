package dev.cordwood.query.template;

/**
 * A piece of a template's text.
 *
 * @param value what a constant means; otherwise the text
 * @param spaced whether white space comes before it
 */
record Token(Kind kind, String text, Object value, int offset, boolean spaced) {
  enum Kind {
    TEXT,
    FIELD,
    VARIABLE,
    WORD,
    CONSTANT,
    SYMBOL,
    END
  }

  /** Whether this is the given keyword or symbol. */
  boolean is(String expected) {
    return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equals(expected);
  }

  TemplateException error(String problem) {
    return errorAt(offset, problem);
  }

  TemplateException unexpected() {
    return error(
        "unexpected " + (kind == Kind.END ? "end of the template" : TemplateException.quote(text)));
  }

  static TemplateException errorAt(int offset, String problem) {
    return new TemplateException(problem + " at character " + (offset + 1) + " of the template");
  }
}
