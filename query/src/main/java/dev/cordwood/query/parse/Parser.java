package dev.cordwood.query.parse;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.regex.RegexException;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.bytes.Utf8;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of the parser: its place in the text, its limits, and the phrases that all parts use. */
final class Parser {
  private static final int MAX_DEPTH = 200;
  private static final int MAX_REGEXPS = 2_000;

  /** How many characters shorthands may add to a short query when they are written out. */
  private static final long SPARE_GROWTH = 1 << 21;

  final Lexer lexer;
  final long now;
  final ZoneId zone;
  final @Nullable Embedded embedded;

  private final IdentityHashMap<Object, String> spellings = new IdentityHashMap<>();
  private final Map<String, List<String>> groupsByRegexp = new HashMap<>();
  private final long maxGrowth;
  private long growth;
  private int depth;
  private boolean isBeyondLimit;

  Parser(String text, long now, ZoneId zone, @Nullable Embedded embedded) {
    this.embedded = embedded;
    this.lexer = new Lexer(text);
    this.now = now;
    this.zone = zone;
    this.maxGrowth = SPARE_GROWTH + 4L * text.length();
  }

  /** Runs a part of the parser that may recurse, at a {@code cost} that stands for its stack. */
  <T> T nested(int cost, Supplier<T> part) {
    if (depth + cost > MAX_DEPTH) {
      throw beyondLimit("the query is nested too deeply");
    }
    depth += cost;
    try {
      return part.get();
    } finally {
      depth -= cost;
    }
  }

  /**
   * Counts characters that a shorthand adds. Nested shorthands would otherwise grow exponentially.
   */
  void grow(long characters) {
    growth += characters;
    if (growth > maxGrowth) {
      throw beyondLimit("the query is too large once its shorthands are written out");
    }
  }

  QuerySyntaxException beyondLimit(String reason) {
    isBeyondLimit = true;
    return lexer.errorHere(reason);
  }

  /** Whether the last error came from a limit, which no other reading of the text would avoid. */
  boolean isBeyondLimit() {
    return isBeyondLimit;
  }

  /** The length of what has been read, were it written out. */
  long size() {
    return lexer.position() + growth;
  }

  /** Notes how a node was written, for default result names. */
  <T> T spelt(T node, String spelling) {
    spellings.put(node, spelling);
    return node;
  }

  /** Prints what has been read the way that it was written. */
  Printer asWritten() {
    return new Printer(spellings::get);
  }

  /** What {@code part} reads, or null with the position unchanged if it fails. */
  <T> @Nullable T attempt(Supplier<T> part) {
    Lexer.Mark mark = lexer.mark();
    try {
      return part.get();
    } catch (QuerySyntaxException e) {
      if (isBeyondLimit) {
        throw e;
      }
      lexer.reset(mark);
      return null;
    }
  }

  /** {@code (a, b)}, which may be empty or end with a comma. */
  <T> List<T> inParentheses(Supplier<T> item) {
    lexer.expect("(");
    return restOfList(item);
  }

  <T> List<T> restOfList(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    while (!lexer.accept(")")) {
      items.add(item.get());
      if (!lexer.accept(",") && !lexer.at(")")) {
        throw lexer.expected("',' or ')'");
      }
    }
    return items;
  }

  /** A list in parentheses of from {@code min} to {@code max} items. */
  <T> List<T> arguments(String function, int min, int max, Supplier<T> item) {
    int start = lexer.position();
    List<T> items = inParentheses(item);
    if (items.size() < min || items.size() > max) {
      String count =
          min == max ? "" + min : max == Integer.MAX_VALUE ? "at least " + min : min + " or " + max;
      String noun = count.endsWith("1") ? " argument" : " arguments";
      throw lexer.errorFrom(start, function + " takes " + count + noun + ", not " + items.size());
    }
    return items;
  }

  /** {@code a, b} */
  <T> List<T> commaSeparated(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (lexer.accept(","));
    return items;
  }

  String name() {
    return name(Lexer.Glue.VALUE);
  }

  String name(Lexer.Glue glue) {
    int start = lexer.position();
    String name = lexer.text(glue, "a field name").toString();
    if (lexer.acceptStarSuffix()) {
      throw lexer.expectedAt(start, "a field name without a wildcard");
    }
    return name.isEmpty() ? Fields.MESSAGE : name;
  }

  /** {@code keyword name}, or {@code otherwise} if the keyword is not here. */
  String nameAfter(String keyword, String otherwise) {
    return lexer.acceptKeyword(keyword) ? name() : otherwise;
  }

  /** {@code [keyword] name}, or null at the end of a clause or before one of {@code followers}. */
  @Nullable String optionalName(String keyword, String... followers) {
    return lexer.acceptKeyword(keyword)
            || !(lexer.atClauseEnd() || lexer.at(",") || lexer.atKeyword(followers))
        ? name()
        : null;
  }

  String nameOr(String otherwise, String keyword, String... followers) {
    return Objects.requireNonNullElse(optionalName(keyword, followers), otherwise);
  }

  /** {@code (name)} or {@code name}. */
  String nameInOptionalParentheses() {
    boolean parentheses = lexer.accept("(");
    String name = name();
    if (parentheses) {
      lexer.expect(")");
    }
    return name;
  }

  /** {@code [by] (a, b)} or {@code [by] a, b}, with at least one name. */
  List<String> byNames(String pipe, String... followers) {
    lexer.acceptKeyword("by");
    if (lexer.atKeyword(followers)) {
      throw lexer.expected("a field name");
    }
    return lexer.at("(")
        ? arguments(pipe, 1, Integer.MAX_VALUE, this::name)
        : commaSeparated(this::name);
  }

  /** {@code [by] (items)}, or none if neither is here. */
  <T> List<T> optionalBy(Supplier<T> item) {
    return lexer.acceptKeyword("by") || lexer.at("(") ? inParentheses(item) : List.of();
  }

  FieldPattern field() {
    if (lexer.accept("*")) {
      return FieldPattern.ALL;
    }
    String name = lexer.string("a field name");
    return fieldPattern(name, lexer.acceptStarSuffix());
  }

  /** A star marks a prefix whether it follows the quotes or ends the text inside them. */
  static FieldPattern fieldPattern(String name, boolean starred) {
    return !starred && name.endsWith("*")
        ? FieldPattern.startingWith(name.substring(0, name.length() - 1))
        : new FieldPattern(name, starred);
  }

  static List<FieldPattern> orAll(List<FieldPattern> fields) {
    return fields.isEmpty() ? List.of(FieldPattern.ALL) : fields;
  }

  /** {@code fields (a, b*)}, or all fields. */
  List<FieldPattern> fieldsClause() {
    return orAll(lexer.acceptKeyword("fields") ? inParentheses(this::field) : List.of());
  }

  /**
   * A whole number of at least {@code min}. What no long holds, such as inf, is the greatest one.
   */
  long count(long min) {
    int start = lexer.position();
    String what = min == 0 ? "a whole number that is not negative" : "a whole number above zero";
    NumberReader reader = new NumberReader(zone);
    if (!reader.readNumber(Slice.of(lexer.string(what)))
        || reader.toDouble() != Math.rint(reader.toDouble())
        || reader.toLong() < min) {
      throw lexer.expectedAt(start, what);
    }
    return reader.toLong();
  }

  /** {@code limit N}, where zero or no clause at all means no limit. */
  long limitClause() {
    long limit = lexer.acceptKeyword("limit") ? count(0) : 0;
    return limit == 0 ? Pipe.NO_LIMIT : limit;
  }

  long duration() {
    int start = lexer.position();
    String what = "a duration such as 5m or 1h30m";
    String text = lexer.string(what);
    long duration = text.equals("0") ? 0 : Durations.parse(text);
    if (duration == Durations.INVALID) {
      throw lexer.expectedAt(start, what);
    }
    return duration;
  }

  String regexp() {
    int start = lexer.position();
    Text pattern = lexer.text("a regular expression");
    groupNames(pattern, start);
    return pattern.toString();
  }

  /** Compiles a regular expression that was read from {@code start} on. */
  List<String> groupNames(Text pattern, int start) {
    if (!Utf8.isValid(pattern.bytes(), 0, pattern.length())) {
      throw lexer.errorFrom(start, "a regular expression must be UTF-8");
    }
    if (groupsByRegexp.size() == MAX_REGEXPS) {
      throw beyondLimit("a query can have at most " + MAX_REGEXPS + " regular expressions");
    }
    try {
      return groupsByRegexp.computeIfAbsent(
          pattern.toString(), text -> Regex.compile(text).groupNames());
    } catch (RegexException e) {
      throw lexer.errorFrom(start, String.valueOf(e.getMessage()));
    }
  }
}
