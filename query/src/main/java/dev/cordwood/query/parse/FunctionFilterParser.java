package dev.cordwood.query.parse;

import static java.util.Map.entry;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Addresses;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.bytes.Utf8;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The filters that are spelt as functions, such as {@code in(...)} and {@code range[...)}. */
final class FunctionFilterParser {
  /** Each capital doubles the spellings of a phrase in the common-case filters. */
  private static final int MAX_CAPITALS = 10;

  private static final Set<String> NEVER_WORDS = Set.of("in", "contains_any", "contains_all");
  private static final Map<String, Function<FunctionFilterParser, Filter>> FUNCTIONS =
      Map.ofEntries(
          entry("contains_all", f -> f.onValues(Condition.ContainsAll::new)),
          entry("contains_any", f -> f.onValues(Condition.ContainsAny::new)),
          entry("contains_common_case", f -> f.commonCase(Condition.ContainsAny::new)),
          entry("eq_field", f -> f.compareFields(Filter.Relation.EQ)),
          entry("equals_common_case", f -> f.commonCase(Condition.In::new)),
          entry("exact", f -> f.enclosed(() -> exact(f.lexer))),
          entry("i", f -> f.enclosed(f::anyCase)),
          entry("in", f -> f.onValues(Condition.In::new)),
          entry("ipv4_range", FunctionFilterParser::ipv4Range),
          entry("ipv6_range", FunctionFilterParser::ipv6Range),
          entry(
              "json_array_contains_any", f -> f.on(new Condition.JsonArrayContainsAny(f.texts()))),
          entry("le_field", f -> f.compareFields(Filter.Relation.LE)),
          entry("len_range", FunctionFilterParser::lengthRange),
          entry("lt_field", f -> f.compareFields(Filter.Relation.LT)),
          entry("pattern_match", f -> f.patternMatch(false, false)),
          entry("pattern_match_full", f -> f.patternMatch(true, true)),
          entry("pattern_match_prefix", f -> f.patternMatch(true, false)),
          entry("pattern_match_suffix", f -> f.patternMatch(false, true)),
          entry("range", FunctionFilterParser::range),
          entry("re", f -> f.on(new Condition.Regexp(f.single(f.parser::regexp)))),
          entry("seq", f -> f.on(new Condition.Sequence(f.texts()))),
          entry("string_range", FunctionFilterParser::stringRange),
          entry("value_type", f -> f.on(new Condition.ValueType(f.single(f::text).toString()))));

  private final Parser parser;
  private final Lexer lexer;
  private final FieldPattern field;
  private final String name;

  private FunctionFilterParser(Parser parser, FieldPattern field, String name) {
    this.parser = parser;
    this.lexer = parser.lexer;
    this.field = field;
    this.name = name;
  }

  static Set<String> names() {
    return FUNCTIONS.keySet();
  }

  /** The function that starts here, or null. Without parentheses, most names are plain words. */
  static @Nullable Filter function(Parser parser, FieldPattern field) {
    Lexer lexer = parser.lexer;
    String name = lexer.keyword();
    Function<FunctionFilterParser, Filter> rule = FUNCTIONS.get(name);
    if (rule == null) {
      return null;
    }
    if (!lexer.tokenPrecedes(Lexer.Glue.VALUE, "(")
        && !(name.equals("range") && lexer.tokenPrecedes(Lexer.Glue.VALUE, "["))) {
      if (NEVER_WORDS.contains(name)) {
        throw lexer.errorHere(
            "expected '(' after " + name + "; put it in quotes to search for the word");
      }
      return null;
    }
    lexer.skip(Lexer.Glue.VALUE);
    return rule.apply(new FunctionFilterParser(parser, field, name));
  }

  /** What follows an equals sign. */
  static Condition exact(Lexer lexer) {
    Text text = lexer.text("a value");
    return lexer.acceptStarSuffix() ? new Condition.ExactPrefix(text) : new Condition.Exact(text);
  }

  private Condition anyCase() {
    if (lexer.accept("*")) {
      return new Condition.Prefix(Text.EMPTY, true);
    }
    Text text = text();
    return lexer.acceptStarSuffix()
        ? new Condition.Prefix(text, true)
        : new Condition.Phrase(text, true);
  }

  private Filter enclosed(Supplier<Condition> condition) {
    return on(single(condition));
  }

  private Filter onValues(Function<Values, Condition> condition) {
    return ValuesParser.values(parser, this::text)
        .map(values -> on(condition.apply(values)))
        .orElse(Filter.ALL);
  }

  private Filter commonCase(Function<Values, Condition> condition) {
    int start = lexer.position();
    List<Text> phrases = texts();
    Set<Text> spellings = new LinkedHashSet<>();
    for (Text phrase : phrases) {
      spellings.add(phrase);
      if (Utf8.isValid(phrase.bytes(), 0, phrase.length())) {
        addSpellings(phrase.toString().codePoints().toArray(), spellings, start);
      }
    }
    String written =
        phrases.stream().map(Spelling::token).collect(Collectors.joining(",", name + "(", ")"));
    return on(parser.spelt(condition.apply(new Values.Listed(List.copyOf(spellings))), written));
  }

  /** Adds the phrase in capitals, and with each choice of its own capitals in lower case. */
  private void addSpellings(int[] phrase, Set<Text> spellings, int start) {
    int[] capitals =
        IntStream.range(0, phrase.length).filter(i -> Character.isUpperCase(phrase[i])).toArray();
    if (capitals.length > MAX_CAPITALS) {
      throw lexer.errorFrom(
          start, "a phrase in " + name + " can have at most " + MAX_CAPITALS + " capital letters");
    }
    parser.grow((long) phrase.length << capitals.length);
    spellings.add(textOf(Arrays.stream(phrase).map(Character::toUpperCase).toArray()));
    for (int choice = 1; choice < 1 << capitals.length; choice++) {
      int[] spelling = phrase.clone();
      for (int i = 0; i < capitals.length; i++) {
        if ((choice >> i & 1) != 0) {
          spelling[capitals[i]] = Character.toLowerCase(phrase[capitals[i]]);
        }
      }
      spellings.add(textOf(spelling));
    }
  }

  private static Text textOf(int[] codePoints) {
    return Text.of(new String(codePoints, 0, codePoints.length));
  }

  private Filter compareFields(Filter.Relation relation) {
    return new Filter.CompareFields(
        field.name() + (field.prefix() ? "*" : ""), relation, single(parser::name));
  }

  private Filter patternMatch(boolean atStart, boolean atEnd) {
    return on(new Condition.PatternMatch(single(this::text), atStart, atEnd));
  }

  private Filter range() {
    StringBuilder written = new StringBuilder("range");
    Bracketed<Numeral> range = Bracketed.read(lexer, () -> number(written), written);
    return on(
        parser.spelt(
            new Condition.Range(
                new Condition.Bound(range.first(), range.includesFirst()),
                new Condition.Bound(range.last(), range.includesLast())),
            written.toString()));
  }

  private Numeral number(StringBuilder written) {
    int start = lexer.position();
    String text = lexer.string("a number");
    Numeral number = Numeral.parse(text, parser.zone);
    if (number == null) {
      throw lexer.expectedAt(start, "a number");
    }
    written.append(text);
    return number;
  }

  private Filter stringRange() {
    List<Text> bounds = parser.arguments(name, 2, 2, this::text);
    return on(new Condition.StringRange(bounds.getFirst(), bounds.getLast()));
  }

  private Filter lengthRange() {
    List<Long> bounds = parser.arguments(name, 2, 2, () -> parser.count(0));
    return on(new Condition.LengthRange(bounds.getFirst(), bounds.getLast()));
  }

  private Filter ipv4Range() {
    List<Addresses.Block> blocks = parser.arguments(name, 1, 2, () -> block(true));
    long mask = 0xffff_ffffL;
    return on(
        new Condition.Ipv4Range(
            blocks.getFirst().first().low() & mask, blocks.getLast().last().low() & mask));
  }

  private Filter ipv6Range() {
    List<Addresses.Block> blocks = parser.arguments(name, 1, 2, () -> block(false));
    return on(new Condition.Ipv6Range(blocks.getFirst().first(), blocks.getLast().last()));
  }

  private Addresses.Block block(boolean ipv4) {
    int start = lexer.position();
    String what =
        ipv4
            ? "an IPv4 address or a block such as 10.0.0.0/8"
            : "an IPv6 address or a block such as fd00::/8";
    String text = lexer.string(what);
    Addresses.Block block = Addresses.parseBlock(text);
    if (block == null || (ipv4 && text.contains(":"))) {
      throw lexer.expectedAt(start, what);
    }
    return block;
  }

  private <T> T single(Supplier<T> item) {
    return parser.arguments(name, 1, 1, item).getFirst();
  }

  private List<Text> texts() {
    return parser.inParentheses(this::text);
  }

  private Text text() {
    return lexer.text("a word or a quoted string");
  }

  private Filter on(Condition condition) {
    return new Filter.OnField(field, condition);
  }
}
