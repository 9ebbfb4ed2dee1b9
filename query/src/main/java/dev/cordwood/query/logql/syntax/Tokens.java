package dev.cordwood.query.logql.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.gotext.PrometheusDurations;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.template.TemplateException;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Digits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A place in the text of a query, which is always at a token, and the limits on its size. */
final class Tokens {
  private static final int MAX_DEPTH = 100;

  /** Stages and operators are layers that the engine descends through. */
  private static final int MAX_PARTS = 400;

  private final String text;
  private int at;
  private int previousEnd;
  private int depth;
  private int parts;

  Tokens(String text) {
    this.text = text;
    moveTo(0);
  }

  int position() {
    return at;
  }

  /** Moves to the first token from a place on, past space and comments. */
  void moveTo(int place) {
    previousEnd = place;
    at = place;
    while (at < text.length()) {
      if (Character.isWhitespace(text.charAt(at))) {
        at++;
      } else if (at("#") || at("//")) {
        at = after("\n");
      } else if (at("/*")) {
        at = after("*/");
      } else {
        return;
      }
    }
  }

  private int after(String ending) {
    int found = text.indexOf(ending, at + 1);
    return found < 0 ? text.length() : found + ending.length();
  }

  boolean atEnd() {
    return at == text.length();
  }

  /** Whether a symbol is here, or a keyword in any case. */
  boolean at(String token) {
    return Character.isLetter(token.charAt(0))
        ? word().equalsIgnoreCase(token)
        : text.startsWith(token, at);
  }

  boolean accept(String token) {
    boolean found = at(token);
    if (found) {
      moveTo(at + token.length());
    }
    return found;
  }

  void expect(String token) {
    if (!accept(token)) {
      throw expected("'" + token + "'");
    }
  }

  /** The name that is here, or "". */
  String word() {
    int end = at;
    while (end < text.length() && LabelNames.isNamePart(text.charAt(end))) {
      end++;
    }
    return (end == at || Digits.isDigit(text.charAt(at))) ? "" : text.substring(at, end);
  }

  /** Whether a symbol follows the name that is here. */
  boolean wordPrecedes(String... symbols) {
    int start = at;
    int before = previousEnd;
    moveTo(at + word().length());
    boolean found = Stream.of(symbols).anyMatch(this::at);
    at = start;
    previousEnd = before;
    return found;
  }

  String label() {
    String name = word();
    if (name.isEmpty()) {
      throw expected("a label");
    }
    moveTo(at + name.length());
    return name;
  }

  /** The constant that the name here spells, which is then passed. */
  <E extends Enum<E>> @Nullable E keyword(E[] constants) {
    for (E constant : constants) {
      if (accept(constant.name())) {
        return constant;
      }
    }
    return null;
  }

  boolean atString() {
    return at("\"") || at("`");
  }

  Text text() {
    if (!atString()) {
      throw expected("a string in double quotes or backticks");
    }
    int start = at;
    char quote = text.charAt(start);
    int end = start + 1;
    while (end < text.length() && text.charAt(end) != quote) {
      end += (quote == '"' && text.charAt(end) == '\\') ? 2 : 1;
    }
    if (end >= text.length()) {
      throw new QuerySyntaxException(
          text, start, text.length() - start, "the string is not closed");
    }
    moveTo(end + 1);
    byte[] literal = text.substring(start, end + 1).getBytes(UTF_8);
    ByteBuilder content = new ByteBuilder();
    if (Quoting.unquote(literal, 0, literal.length, content) < 0) {
      throw errorFrom(
          start,
          "the string has a line break or an unknown escape; double each backslash, or use backticks");
    }
    return Text.of(content.toArray());
  }

  /** A string that {@code check} accepts, by throwing no exception with the reason. */
  String checked(Consumer<String> check) {
    int start = at;
    String content = text().toString();
    check(start, () -> check.accept(content));
    return content;
  }

  void check(int start, Runnable check) {
    try {
      check.run();
    } catch (IllegalArgumentException | TemplateException e) {
      throw errorFrom(start, String.valueOf(e.getMessage()));
    }
  }

  boolean atNumber() {
    int first = (at("-") || at("+")) ? at + 1 : at;
    first += text.startsWith(".", first) ? 1 : 0;
    return first < text.length() && Digits.isDigit(text.charAt(first));
  }

  /** A number as it is written, with its sign and any units. */
  String quantity(String what) {
    if (!atNumber()) {
      throw expected(what);
    }
    int start = at;
    int end = start + 1;
    while (end < text.length()
        && (Character.isLetterOrDigit(text.charAt(end))
            || text.charAt(end) == '.'
            || isExponentSign(end))) {
      end++;
    }
    moveTo(end);
    return text.substring(start, end);
  }

  private boolean isExponentSign(int place) {
    return "+-".indexOf(text.charAt(place)) >= 0 && "eE".indexOf(text.charAt(place - 1)) >= 0;
  }

  double number() {
    int start = at;
    Double number = GoNumbers.parseFloat(quantity("a number"));
    if (number == null) {
      throw errorFrom(start, "this is not a number");
    }
    return number;
  }

  long duration() {
    int start = at;
    String what = "a duration such as 30s, 5m or 1d";
    String written = quantity(what);
    boolean negative = written.startsWith("-");
    Long nanos = PrometheusDurations.parse(negative ? written.substring(1) : written);
    if (nanos == null) {
      throw errorFrom(start, "expected " + what);
    }
    return negative ? -nanos : nanos;
  }

  /** A duration with no fraction, and its units from the largest down. */
  long wholeUnits() {
    int start = at;
    long nanos = duration();
    if (nanos > 0 && !PrometheusDurations.hasWholeUnits(text.substring(start, previousEnd))) {
      throw errorFrom(start, "write whole units from y down to ms, as in 1h30m");
    }
    return nanos;
  }

  /** One or more, with commas between them. */
  <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    return items;
  }

  <T> T nested(Supplier<T> part) {
    if (++depth > MAX_DEPTH) {
      throw errorHere("the query is nested too deeply");
    }
    T tree = part.get();
    depth--;
    return tree;
  }

  void countPart() {
    if (++parts > MAX_PARTS) {
      throw errorHere("the query has more than " + MAX_PARTS + " stages and operators");
    }
  }

  QuerySyntaxException expected(String what) {
    String hint = at("$") ? "; a dashboard's variable has not been filled in" : "";
    return errorHere("expected " + what + (atEnd() ? " before the end of the query" : hint));
  }

  QuerySyntaxException errorHere(String reason) {
    return new QuerySyntaxException(
        text,
        at,
        atEnd() ? 0 : Math.max(Character.charCount(text.codePointAt(at)), word().length()),
        reason);
  }

  /** An error under all the tokens since a place. */
  QuerySyntaxException errorFrom(int start, String reason) {
    return new QuerySyntaxException(text, start, Math.max(0, previousEnd - start), reason);
  }
}
