package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The logic of filters, field names, and the filters that are not spelt as functions. */
final class FilterParser {
  private static final List<String> COMPARISONS =
      List.of("!=", "!~", ">=", "<=", "=", "~", ">", "<");

  private final Parser parser;
  private final Lexer lexer;

  /** What was named before a colon. Inside its reach, a colon is just a character of a word. */
  private final @Nullable FieldPattern field;

  private FilterParser(Parser parser, @Nullable FieldPattern field) {
    this.parser = parser;
    this.lexer = parser.lexer;
    this.field = field;
  }

  static Filter filter(Parser parser) {
    return new FilterParser(parser, null).or();
  }

  static Filter inParentheses(Parser parser) {
    return new FilterParser(parser, null).group();
  }

  /** The parentheses after {@code if} or {@code case}, which may be empty. */
  static Filter condition(Parser parser) {
    Lexer.Mark mark = parser.lexer.mark();
    if (parser.lexer.accept("(") && parser.lexer.accept(")")) {
      return Filter.ALL;
    }
    parser.lexer.reset(mark);
    return inParentheses(parser);
  }

  private Filter group() {
    lexer.expect("(");
    Filter filter = parser.nested(1, this::or);
    lexer.expect(")");
    return filter;
  }

  private Filter or() {
    List<Filter> operands = new ArrayList<>();
    do {
      operands.add(and());
    } while (lexer.acceptKeyword("or"));
    return Filter.or(operands);
  }

  private Filter and() {
    List<Filter> operands = new ArrayList<>(List.of(not()));
    while (!lexer.atClauseEnd() && !lexer.atKeyword("or")) {
      if (!lexer.acceptKeyword("and") && lexer.touchesPrevious()) {
        throw comparison() != null && field == null
            ? lexer.errorHere(
                "expected ':' between the field name and the comparison, as in level:=error")
            : lexer.expected("a space between filters (text with punctuation needs quotes)");
      }
      operands.add(not());
    }
    return Filter.and(operands);
  }

  private Filter not() {
    boolean negated = false;
    while (lexer.accept("-")
        || (comparison() == null && lexer.accept("!"))
        || lexer.acceptKeyword("not")) {
      negated = !negated;
    }
    Filter filter = lexer.at("(") ? group() : simple();
    return negated ? Filter.not(filter) : filter;
  }

  private Filter simple() {
    if (field != null) {
      parser.grow(field.name().length());
    }
    if (lexer.at("{")) {
      if (field != null) {
        throw lexer.errorHere("{...} selects streams and takes no field name but _stream");
      }
      return StreamFilterParser.selector(parser);
    }
    if (parser.embedded != null && lexer.accept("@")) {
      return parser.embedded.filter(lexer.string("LogQL"));
    }
    if (lexer.accept("*")) {
      return afterStar();
    }
    String comparison = comparison();
    if (comparison != null) {
      return compare(comparison);
    }
    Filter function = FunctionFilterParser.function(parser, target());
    return function != null ? function : phraseOrField();
  }

  private Filter afterStar() {
    if (field == null && lexer.accept(":")) {
      return new FilterParser(parser, FieldPattern.ALL).not();
    }
    if (!lexer.touchesPrevious() || lexer.atClauseEnd()) {
      return field == null ? Filter.ALL : on(Condition.NOT_EMPTY);
    }
    Text text = lexer.text("a space, or text and another '*'");
    if (!lexer.acceptStarSuffix()) {
      throw lexer.expected("'*' right after the text, as in *text*");
    }
    return on(new Condition.Substring(text));
  }

  private Filter phraseOrField() {
    Lexer.Mark start = lexer.mark();
    boolean quoted = lexer.atQuote();
    Text text = lexer.text(field == null ? Lexer.Glue.FIELD : Lexer.Glue.VALUE, "a filter");
    boolean starred = lexer.acceptStarSuffix();
    if (field == null && lexer.accept(":")) {
      String name = text.toString();
      return switch (starred ? "" : quoted ? name : name.toLowerCase(Locale.ROOT)) {
        case Fields.TIME -> TimeFilterParser.filter(parser);
        case Fields.STREAM -> StreamFilterParser.selector(parser);
        case Fields.STREAM_ID -> StreamFilterParser.streamId(parser);
        default -> new FilterParser(parser, Parser.fieldPattern(name, starred)).not();
      };
    }
    if (!quoted && !starred && lexer.touchesPrevious() && lexer.at("(")) {
      lexer.reset(start);
      throw Suggestions.unknown(lexer, "filter function", FunctionFilterParser.names());
    }
    return on(starred ? new Condition.Prefix(text, false) : new Condition.Phrase(text, false));
  }

  private @Nullable String comparison() {
    for (String sign : COMPARISONS) {
      if (lexer.at(sign)) {
        return sign;
      }
    }
    return null;
  }

  private Filter compare(String sign) {
    int start = lexer.position();
    if (lexer.at("=~")) {
      throw lexer.errorHere(
          "expected '~' alone before a regular expression; '=~' is only for {...}");
    }
    lexer.expect(sign);
    if (field == null && !lexer.touchesPrevious()) {
      throw lexer.errorFrom(
          start,
          "expected ':' between the field name and the comparison, as in level:" + sign + "value");
    }
    Filter filter =
        on(
            switch (sign) {
              case "=", "!=" -> FunctionFilterParser.exact(lexer);
              case "~", "!~" -> new Condition.Regexp(parser.regexp());
              default -> order(sign);
            });
    return sign.startsWith("!") ? Filter.not(filter) : filter;
  }

  private Condition order(String sign) {
    Text text = lexer.text("a number or text to compare with");
    boolean above = sign.startsWith(">");
    boolean inclusive = sign.endsWith("=");
    Numeral number = Numeral.parse(text.toString(), parser.zone);
    if (number != null) {
      Condition.Bound bound = new Condition.Bound(number, inclusive);
      return parser.spelt(
          above ? new Condition.Range(bound, null) : new Condition.Range(null, bound), sign + text);
    }
    Text edge = above == inclusive ? text : text.successor();
    return parser.spelt(
        above ? new Condition.StringRange(edge, null) : new Condition.StringRange(Text.EMPTY, edge),
        sign + Spelling.token(text));
  }

  private FieldPattern target() {
    return field == null ? FieldPattern.MESSAGE : field;
  }

  private Filter on(Condition condition) {
    return new Filter.OnField(target(), condition);
  }
}
