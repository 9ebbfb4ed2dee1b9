package dev.cordwood.query.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.value.Words;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A position in query text, always at a token: spaces and comments are skipped. What makes a token
 * depends on the place, so the parser names the kind that it wants.
 */
final class Lexer {
  /** The punctuation that joins words into one unquoted token. */
  enum Glue {
    VALUE(".-+/$:"),
    /** A colon ends a field name. */
    FIELD(".-+/$"),
    MATH(".$:");

    private final String characters;

    Glue(String characters) {
      this.characters = characters;
    }
  }

  /** A position to come back to. */
  record Mark(int position, int previousEnd) {}

  private static final int LONGEST_QUOTE = 40;

  private final String text;
  private int position;
  private int previousEnd;

  Lexer(String text) {
    this.text = text;
    advanceTo(0);
  }

  int position() {
    return position;
  }

  Mark mark() {
    return new Mark(position, previousEnd);
  }

  void reset(Mark mark) {
    position = mark.position();
    previousEnd = mark.previousEnd();
  }

  boolean atEnd() {
    return position == text.length();
  }

  /** Whether a filter or pipe ends here. */
  boolean atClauseEnd() {
    return atEnd() || at("|") || at(")");
  }

  /** Whether nothing separates this token from the one before. */
  boolean touchesPrevious() {
    return position == previousEnd;
  }

  boolean at(String symbol) {
    return text.startsWith(symbol, position);
  }

  boolean atDigit() {
    return !atEnd() && Digits.isDigit(text.charAt(position));
  }

  boolean atQuote() {
    return !atEnd() && Quoting.isQuote(text.charAt(position));
  }

  boolean accept(String symbol) {
    boolean found = at(symbol);
    if (found) {
      advanceTo(position + symbol.length());
    }
    return found;
  }

  /** Reads what the pattern matches here, or gives null. */
  @Nullable String acceptMatch(Pattern pattern) {
    Matcher match = pattern.matcher(text).region(position, text.length());
    if (!match.lookingAt()) {
      return null;
    }
    advanceTo(match.end());
    return match.group();
  }

  /** Accepts a star that touches the token before it. */
  boolean acceptStarSuffix() {
    return touchesPrevious() && accept("*");
  }

  void expect(String symbol) {
    if (!accept(symbol)) {
      throw expected("'" + symbol + "'");
    }
  }

  /** The unquoted token here in lower case, or "". Keywords are never part of a longer token. */
  String keyword() {
    return keyword(Glue.VALUE);
  }

  String keyword(Glue glue) {
    return text.substring(position, tokenEnd(glue)).toLowerCase(Locale.ROOT);
  }

  boolean atKeyword(String... keywords) {
    return Arrays.asList(keywords).contains(keyword());
  }

  boolean acceptKeyword(String... keywords) {
    boolean found = atKeyword(keywords);
    if (found) {
      skip(Glue.VALUE);
    }
    return found;
  }

  void skip(Glue glue) {
    advanceTo(tokenEnd(glue));
  }

  /** Whether the unquoted token here is followed by {@code symbol}. */
  boolean tokenPrecedes(Glue glue, String symbol) {
    int end = tokenEnd(glue);
    return end > position && text.startsWith(symbol, skipSpace(end));
  }

  /** Reads a quoted string or an unquoted token. {@code what} names it in an error. */
  Text text(Glue glue, String what) {
    if (atQuote()) {
      return quoted();
    }
    int end = tokenEnd(glue);
    if (end == position || (end == position + 1 && !Words.isWordCharacter(text.charAt(position)))) {
      throw expected(what);
    }
    Text token = Text.of(text.substring(position, end));
    advanceTo(end);
    return token;
  }

  Text text(String what) {
    return text(Glue.VALUE, what);
  }

  String string(String what) {
    return text(what).toString();
  }

  private Text quoted() {
    char quote = text.charAt(position);
    int end = position + 1;
    while (end < text.length() && text.charAt(end) != quote) {
      end += text.charAt(end) == '\\' && quote != '`' ? 2 : 1;
    }
    if (end >= text.length()) {
      throw error(position, text.length(), "this string needs a closing " + quote);
    }
    byte[] bytes = text.substring(position, end + 1).getBytes(UTF_8);
    ByteBuilder content = new ByteBuilder(bytes.length);
    int result = Quoting.unquote(bytes, 0, bytes.length, content);
    if (result < 0) {
      int fault = position + new String(bytes, 0, -1 - result, UTF_8).length();
      throw text.charAt(fault) == '\n'
          ? error(
              position,
              fault,
              "a string in double quotes cannot span lines; write \\n or use backticks")
          : error(
              fault,
              fault + 2,
              "unknown escape; write \\\\ for a backslash, or put the text in backticks");
    }
    advanceTo(end + 1);
    return Text.of(content.array(), 0, content.length());
  }

  /** An error about the token here. */
  QuerySyntaxException expected(String what) {
    String found = atEnd() ? "the end of the query" : excerpt(position, shownEnd());
    return errorHere("expected " + what + ", found " + found);
  }

  /** An error about what was read from {@code start} on. */
  QuerySyntaxException expectedAt(int start, String what) {
    return errorFrom(start, "expected " + what + ", found " + excerpt(start, previousEnd));
  }

  QuerySyntaxException errorHere(String reason) {
    return error(position, shownEnd(), reason);
  }

  QuerySyntaxException errorFrom(int start, String reason) {
    return error(start, Math.max(start, previousEnd), reason);
  }

  private QuerySyntaxException error(int start, int end, String reason) {
    return new QuerySyntaxException(text, start, end - start, reason);
  }

  private int shownEnd() {
    return atEnd()
        ? position
        : Math.max(tokenEnd(Glue.FIELD), text.offsetByCodePoints(position, 1));
  }

  private String excerpt(int start, int end) {
    return shown(text.substring(start, end));
  }

  /** Some of the user's text, made fit for a message. */
  static String shown(String token) {
    String visible =
        Quoting.quote(
            token.length() > LONGEST_QUOTE ? token.substring(0, LONGEST_QUOTE) + "..." : token);
    return "'" + visible.substring(1, visible.length() - 1).replace("\\\"", "\"") + "'";
  }

  private int tokenEnd(Glue glue) {
    int end = position;
    while (end < text.length()) {
      int codePoint = text.codePointAt(end);
      if (!Words.isWordCharacter(codePoint) && glue.characters.indexOf(codePoint) < 0) {
        break;
      }
      end += Character.charCount(codePoint);
    }
    return end;
  }

  private void advanceTo(int end) {
    previousEnd = end;
    position = skipSpace(end);
  }

  private int skipSpace(int from) {
    int at = from;
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == '#') {
        int newline = text.indexOf('\n', at);
        at = newline < 0 ? text.length() : newline;
      } else if (Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85) {
        at++;
      } else {
        break;
      }
    }
    return at;
  }
}
