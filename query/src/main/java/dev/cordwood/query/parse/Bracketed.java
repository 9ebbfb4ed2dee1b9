package dev.cordwood.query.parse;

import java.util.function.Supplier;

/** Two bounds between brackets: square ones include them, round ones do not. */
record Bracketed<T>(boolean includesFirst, T first, T last, boolean includesLast) {
  /**
   * Reads the range, and appends its punctuation to {@code written} around what {@code bound} does.
   */
  static <T> Bracketed<T> read(Lexer lexer, Supplier<T> bound, StringBuilder written) {
    return read(lexer, bound, written, ", ");
  }

  static <T> Bracketed<T> read(
      Lexer lexer, Supplier<T> bound, StringBuilder written, String separator) {
    boolean includesFirst = bracket(lexer, "[", "(", written);
    T first = bound.get();
    lexer.expect(",");
    written.append(separator);
    T last = bound.get();
    return new Bracketed<>(includesFirst, first, last, bracket(lexer, "]", ")", written));
  }

  private static boolean bracket(Lexer lexer, String square, String round, StringBuilder written) {
    boolean isSquare = lexer.accept(square);
    if (!isSquare && !lexer.accept(round)) {
      throw lexer.expected("'" + square + "' or '" + round + "'");
    }
    written.append(isSquare ? square : round);
    return isSquare;
  }
}
