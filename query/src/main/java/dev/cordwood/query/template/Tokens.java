package dev.cordwood.query.template;

import java.util.List;

/** The parsers' place among the tokens, and how deeply they are nested. */
final class Tokens {
  private static final int MAX_DEPTH = 100;

  private final List<Token> tokens;
  private int at;
  private int depth;

  Tokens(List<Token> tokens) {
    this.tokens = tokens;
  }

  Token peek() {
    return peek(0);
  }

  Token peek(int ahead) {
    return tokens.get(Math.min(at + ahead, tokens.size() - 1));
  }

  Token next() {
    Token token = peek();
    at++;
    return token;
  }

  boolean skip(String text) {
    boolean found = peek().is(text);
    at += found ? 1 : 0;
    return found;
  }

  void expect(String text) {
    if (!skip(text)) {
      throw peek().unexpected();
    }
  }

  void descend() {
    if (++depth > MAX_DEPTH) {
      throw peek().error("more than " + MAX_DEPTH + " levels of nesting");
    }
  }

  void ascend() {
    depth--;
  }
}
