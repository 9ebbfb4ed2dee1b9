package dev.cordwood.query.parse;

import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** The filters on {@code _stream} and {@code _stream_id}. */
final class StreamFilterParser {
  private static final int STREAM_ID_LENGTH = 48;

  private StreamFilterParser() {}

  static Filter selector(Parser parser) {
    Lexer lexer = parser.lexer;
    lexer.expect("{");
    List<List<Filter.LabelMatcher>> alternatives = new ArrayList<>();
    if (lexer.accept("}")) {
      return new Filter.Streams(List.of(List.of()));
    }
    do {
      List<Filter.LabelMatcher> matchers = new ArrayList<>();
      do {
        matchers.add(matcher(parser));
      } while (lexer.accept(",") && !lexer.at("}"));
      alternatives.add(matchers);
    } while (lexer.acceptKeyword("or"));
    if (!lexer.accept("}")) {
      throw lexer.expected("',', 'or' or '}'");
    }
    return new Filter.Streams(alternatives);
  }

  private static Filter.LabelMatcher matcher(Parser parser) {
    Lexer lexer = parser.lexer;
    String label = lexer.string("a stream label");
    boolean negated = lexer.at("!") || lexer.atKeyword("not_in");
    if (lexer.accept("=~") || lexer.accept("!~")) {
      return new Filter.LabelMatcher(label, negated, true, Text.of(parser.regexp()));
    }
    if (lexer.accept("=") || lexer.accept("!=")) {
      return new Filter.LabelMatcher(label, negated, false, lexer.text("a value"));
    }
    if (!lexer.acceptKeyword("in", "not_in")) {
      throw lexer.expected("=, !=, =~, !~, in or not_in");
    }
    int start = lexer.position();
    Text pattern =
        Text.of(
            ValuesParser.listed(parser, () -> lexer.text("a value"))
                .map(StreamFilterParser::anyOf)
                .orElse(".*"));
    parser.groupNames(pattern, start);
    return new Filter.LabelMatcher(label, negated, true, pattern);
  }

  private static String anyOf(List<Text> values) {
    return values.stream()
        .map(value -> Regex.quote(value.toString()))
        .collect(Collectors.joining("|"));
  }

  static Filter streamId(Parser parser) {
    Lexer lexer = parser.lexer;
    Optional<Values> ids =
        lexer.acceptKeyword("in")
            ? ValuesParser.values(parser, () -> id(lexer))
            : Optional.of(new Values.Listed(List.of(id(lexer))));
    return ids.map(values -> Filter.on(Fields.STREAM_ID, new Condition.In(values)))
        .orElse(Filter.ALL);
  }

  private static Text id(Lexer lexer) {
    int start = lexer.position();
    String what = "a stream id of " + STREAM_ID_LENGTH + " hex digits";
    String id = lexer.string(what);
    if (id.length() != STREAM_ID_LENGTH || !id.chars().allMatch(HexFormat::isHexDigit)) {
      throw lexer.expectedAt(start, what);
    }
    return Text.of(id.toLowerCase(Locale.ROOT));
  }
}
