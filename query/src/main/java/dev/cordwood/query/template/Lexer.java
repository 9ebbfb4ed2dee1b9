package dev.cordwood.query.template;

import dev.cordwood.query.template.Token.Kind;
import java.util.ArrayList;
import java.util.List;

/** Splits a template into tokens, dropping comments and applying trim markers. */
final class Lexer {
  private static final int MAX_LENGTH = 100_000;

  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int at;

  private Lexer(String text) {
    this.text = text;
  }

  static List<Token> split(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new TemplateException("the template is longer than " + MAX_LENGTH + " characters");
    }
    Lexer lexer = new Lexer(text);
    while (lexer.at < text.length()) {
      lexer.readTextAndAction();
    }
    lexer.take(Kind.END, text.length());
    return lexer.tokens;
  }

  private void readTextAndAction() {
    int open = text.indexOf("{{", at);
    if (open < 0) {
      take(Kind.TEXT, text.length());
      return;
    }
    boolean trims = charAt(open + 2) == '-' && isSpace(open + 3);
    int end = open;
    while (trims && end > at && isSpace(end - 1)) {
      end--;
    }
    if (end > at) {
      take(Kind.TEXT, end);
    }
    at = open + (trims ? 4 : 2);
    if (text.startsWith("/*", at)) {
      int close = text.indexOf("*/", at + 2);
      at = close + 2;
      if (close < 0 || !skipClose()) {
        throw Token.errorAt(open, "unclosed comment");
      }
      return;
    }
    tokens.add(new Token(Kind.SYMBOL, "{{", "{{", open, false));
    int close = at;
    for (; !skipClose(); close = at) {
      if (at == text.length()) {
        throw Token.errorAt(open, "unclosed action");
      }
      readToken();
    }
    tokens.add(new Token(Kind.SYMBOL, "}}", "}}", close, false));
  }

  private boolean skipClose() {
    boolean trims = isSpace(at) && text.startsWith("-}}", at + 1);
    if (!trims && !text.startsWith("}}", at)) {
      return false;
    }
    at += trims ? 4 : 2;
    while (trims && isSpace(at)) {
      at++;
    }
    return true;
  }

  private void readToken() {
    char c = text.charAt(at);
    if (isSpace(at)) {
      at++;
    } else if (c == '"' || c == '`' || c == '\'') {
      takeConstant(endOfQuoted(c));
    } else if (c == '-' || c == '+' || isDigit(c == '.' ? at + 1 : at)) {
      takeConstant(endOfNumber());
    } else if (c == '$') {
      take(Kind.VARIABLE, endOfWord(at + 1));
    } else if (c == '.' && endOfWord(at + 1) > at + 1) {
      take(Kind.FIELD, endOfWord(at + 1));
    } else if (endOfWord(at) > at) {
      take(Kind.WORD, endOfWord(at));
    } else {
      take(Kind.SYMBOL, at + (text.startsWith(":=", at) ? 2 : 1));
    }
  }

  private int endOfQuoted(char quote) {
    for (int end = at + 1; end < text.length() && (quote == '`' || charAt(end) != '\n'); ) {
      if (charAt(end) == quote) {
        return end + 1;
      }
      end += quote != '`' && charAt(end) == '\\' ? 2 : 1;
    }
    throw Token.errorAt(at, "unclosed quotation mark");
  }

  private int endOfNumber() {
    int end = endOfWord(at + 1);
    while (charAt(end) == '.'
        || ((charAt(end) == '-' || charAt(end) == '+') && "eEpP".indexOf(charAt(end - 1)) >= 0)) {
      end = endOfWord(end + 1);
    }
    return end;
  }

  private int endOfWord(int from) {
    int end = from;
    while (end < text.length()
        && (charAt(end) == '_' || Character.isLetterOrDigit(text.codePointAt(end)))) {
      end = text.offsetByCodePoints(end, 1);
    }
    return end;
  }

  private void take(Kind kind, int end) {
    String source = text.substring(at, end);
    tokens.add(new Token(kind, source, source, at, isSpace(at - 1)));
    at = end;
  }

  private void takeConstant(int end) {
    String source = text.substring(at, end);
    Object value = Literals.parse(source);
    if (value == null) {
      throw Token.errorAt(at, "malformed constant " + TemplateException.quote(source));
    }
    tokens.add(new Token(Kind.CONSTANT, source, value, at, isSpace(at - 1)));
    at = end;
  }

  private char charAt(int index) {
    return index >= 0 && index < text.length() ? text.charAt(index) : '\0';
  }

  private boolean isSpace(int index) {
    return " \t\r\n".indexOf(charAt(index)) >= 0;
  }

  private boolean isDigit(int index) {
    return charAt(index) >= '0' && charAt(index) <= '9';
  }
}
