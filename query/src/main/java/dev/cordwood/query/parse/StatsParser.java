package dev.cordwood.query.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stats pipe: its groups, conditions and result names. */
final class StatsParser {
  private static final Map<String, Bucket.Unit> CALENDAR_UNITS =
      Suggestions.byKeyword(Bucket.Unit.values());
  private static final Map<String, Long> NAMED_STEPS =
      Map.of(
          "nanosecond",
          1L,
          "microsecond",
          Durations.MICROSECOND,
          "millisecond",
          Durations.MILLISECOND,
          "second",
          Durations.SECOND,
          "minute",
          Durations.MINUTE,
          "hour",
          Durations.HOUR,
          "day",
          Durations.DAY);

  private final Parser parser;
  private final Lexer lexer;
  private final Set<String> names = new HashSet<>();

  private StatsParser(Parser parser) {
    this.parser = parser;
    this.lexer = parser.lexer;
  }

  /** Whether a stats pipe without the word {@code stats} starts here. */
  static boolean startsHere(Parser parser) {
    Lexer lexer = parser.lexer;
    if (!lexer.at("(")) {
      return lexer.atKeyword("by") || StatsFunctionParser.names().contains(lexer.keyword());
    }
    Lexer.Mark start = lexer.mark();
    boolean found =
        parser.attempt(() -> parser.inParentheses(new StatsParser(parser)::groupKey)) != null
            && StatsFunctionParser.names().contains(lexer.keyword())
            && lexer.tokenPrecedes(Lexer.Glue.VALUE, "(");
    lexer.reset(start);
    return found;
  }

  static Pipe pipe(Parser parser) {
    StatsParser stats = new StatsParser(parser);
    List<GroupKey> by = parser.optionalBy(stats::groupKey);
    by.forEach(key -> stats.names.add(key.field()));
    List<Aggregate> aggregates =
        parser.commaSeparated(stats::aggregates).stream().flatMap(List::stream).toList();
    if (!parser.lexer.atClauseEnd()) {
      throw parser.lexer.expected("',', '|' or the end of the query");
    }
    return new Pipe.Stats(by, aggregates);
  }

  private GroupKey groupKey() {
    String field = parser.name(Lexer.Glue.FIELD);
    return new GroupKey(field, lexer.accept(":") ? bucket() : null);
  }

  private Bucket bucket() {
    int start = lexer.position();
    String what = "a bucket size such as 10, 1h, month or /24";
    String text = lexer.string(what);
    Bucket.Unit unit = CALENDAR_UNITS.get(text);
    if (unit != null) {
      return new Bucket.Calendar(unit, offset());
    }
    Numeral size = size(text);
    if (size == null || size.rounded() <= 0) {
      throw lexer.expectedAt(start, what);
    }
    return new Bucket.Step(size, offset());
  }

  private @Nullable Numeral size(String text) {
    Long named = NAMED_STEPS.get(text);
    if (named != null) {
      return Numeral.of(named.longValue());
    }
    if (text.startsWith("/")) {
      byte[] bytes = text.getBytes(UTF_8);
      long prefix = Digits.parse(bytes, 1, bytes.length);
      return prefix < 0 || prefix > 32 ? null : Numeral.of(1L << (32 - prefix));
    }
    return finite(text);
  }

  private Numeral offset() {
    if (!lexer.acceptKeyword("offset")) {
      return Numeral.ZERO;
    }
    int start = lexer.position();
    String what = "a number or a duration";
    Numeral offset = finite(lexer.string(what));
    if (offset == null) {
      throw lexer.expectedAt(start, what);
    }
    return offset;
  }

  private @Nullable Numeral finite(String text) {
    NumberReader reader = new NumberReader(parser.zone);
    return reader.readNumber(Slice.of(text)) && Double.isFinite(reader.toDouble())
        ? reader.toNumeral()
        : null;
  }

  private List<Aggregate> aggregates() {
    int start = lexer.position();
    StatsFunction function = StatsFunctionParser.function(parser);
    if (lexer.atKeyword("switch") && lexer.tokenPrecedes(Lexer.Glue.VALUE, "(")) {
      return cases(function, lexer.position() - start);
    }
    Filter condition = lexer.acceptKeyword("if") ? FilterParser.condition(parser) : null;
    String name = parser.optionalName("as");
    if (name == null) {
      Printer printer = parser.asWritten();
      name =
          printer.function(function)
              + (condition == null ? "" : " if (" + printer.filter(condition) + ")");
      parser.grow(name.length());
    }
    return List.of(
        new Aggregate(function, condition == null ? Filter.ALL : condition, claim(name, start)));
  }

  private record Case(@Nullable Filter condition, String name) {}

  private List<Aggregate> cases(StatsFunction function, int functionLength) {
    int start = lexer.position();
    long sizeBefore = parser.size();
    lexer.skip(Lexer.Glue.VALUE);
    List<Case> cases = parser.arguments("switch", 1, Integer.MAX_VALUE, this::oneCase);
    List<Filter> conditions = new ArrayList<>();
    cases.stream().map(Case::condition).filter(Objects::nonNull).forEach(conditions::add);
    if (cases.size() - conditions.size() > 1) {
      throw lexer.errorFrom(start, "switch takes only one default");
    }
    // Each case repeats the function, and the default repeats all the conditions.
    parser.grow(parser.size() - sizeBefore + (long) functionLength * cases.size());
    Filter otherwise = Filter.not(Filter.or(conditions));
    return cases.stream()
        .map(
            each ->
                new Aggregate(
                    function, Objects.requireNonNullElse(each.condition(), otherwise), each.name()))
        .toList();
  }

  private Case oneCase() {
    int start = lexer.position();
    Filter condition = lexer.acceptKeyword("case", "if") ? FilterParser.condition(parser) : null;
    if (condition == null && !lexer.acceptKeyword("default")) {
      throw lexer.expected("'case' or 'default'");
    }
    lexer.acceptKeyword("as");
    return new Case(condition, claim(parser.name(), start));
  }

  private String claim(String name, int start) {
    if (!names.add(name)) {
      throw lexer.errorFrom(
          start, "the name " + Lexer.shown(name) + " is taken by a group field or another result");
    }
    return name;
  }
}
