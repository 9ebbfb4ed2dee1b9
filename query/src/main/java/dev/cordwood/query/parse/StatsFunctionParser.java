package dev.cordwood.query.parse;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.storage.bytes.Slice;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** The functions of the stats pipe. */
final class StatsFunctionParser {
  private static final Map<String, Function<Parser, StatsFunction>> FUNCTIONS = new HashMap<>();

  static {
    for (StatsFunction.Kind kind : StatsFunction.Kind.values()) {
      FUNCTIONS.put(Spelling.keyword(kind), parser -> overFields(parser, kind));
    }
    FUNCTIONS.put("field_max", parser -> fieldAtExtreme(parser, true));
    FUNCTIONS.put("field_min", parser -> fieldAtExtreme(parser, false));
    FUNCTIONS.put("json_values", StatsFunctionParser::jsonValues);
    FUNCTIONS.put("median", StatsFunctionParser::median);
    FUNCTIONS.put("quantile", StatsFunctionParser::quantile);
    FUNCTIONS.put("row_max", parser -> rowAtExtreme(parser, true));
    FUNCTIONS.put("row_min", parser -> rowAtExtreme(parser, false));
  }

  private StatsFunctionParser() {}

  static Set<String> names() {
    return FUNCTIONS.keySet();
  }

  static StatsFunction function(Parser parser) {
    Function<Parser, StatsFunction> rule = FUNCTIONS.get(parser.lexer.keyword());
    if (rule == null) {
      throw Suggestions.unknown(parser.lexer, "stats function", names());
    }
    parser.lexer.skip(Lexer.Glue.VALUE);
    return rule.apply(parser);
  }

  private static StatsFunction overFields(Parser parser, StatsFunction.Kind kind) {
    String name = Spelling.keyword(kind);
    Supplier<FieldPattern> plainField = () -> FieldPattern.of(parser.name());
    List<FieldPattern> fields =
        switch (kind) {
          case RATE -> parser.arguments(name, 0, 0, parser::field);
          case ANY, HISTOGRAM -> parser.arguments(name, 1, 1, plainField);
          case COUNT_UNIQ, COUNT_UNIQ_HASH ->
              parser.arguments(name, 1, Integer.MAX_VALUE, plainField);
          default -> parser.inParentheses(parser::field);
        };
    long limit =
        switch (kind) {
          case COUNT_UNIQ, COUNT_UNIQ_HASH, UNIQ_VALUES, VALUES -> parser.limitClause();
          default -> Pipe.NO_LIMIT;
        };
    return new StatsFunction.OverFields(kind, fields, limit);
  }

  private static StatsFunction fieldAtExtreme(Parser parser, boolean max) {
    List<String> names = parser.arguments(max ? "field_max" : "field_min", 2, 2, parser::name);
    return new StatsFunction.FieldAtExtreme(max, names.getFirst(), names.getLast());
  }

  private static StatsFunction rowAtExtreme(Parser parser, boolean max) {
    parser.lexer.expect("(");
    return new StatsFunction.RowAtExtreme(max, parser.name(), moreFields(parser));
  }

  private static StatsFunction jsonValues(Parser parser) {
    List<FieldPattern> fields = Parser.orAll(parser.inParentheses(parser::field));
    List<SortKey> order =
        parser.lexer.acceptKeyword("sort", "order") ? SortParser.keys(parser) : List.of();
    return new StatsFunction.JsonValues(fields, order, parser.limitClause());
  }

  private static StatsFunction median(Parser parser) {
    List<FieldPattern> fields = Parser.orAll(parser.inParentheses(parser::field));
    return parser.spelt(
        new StatsFunction.Quantile(0.5, fields), "median(" + Spelling.fields(fields) + ")");
  }

  private static StatsFunction quantile(Parser parser) {
    Lexer lexer = parser.lexer;
    lexer.expect("(");
    int start = lexer.position();
    String what = "a number from 0 to 1";
    String phi = lexer.string(what);
    NumberReader reader = new NumberReader(parser.zone);
    if (!reader.readNumber(Slice.of(phi)) || reader.toDouble() < 0 || reader.toDouble() > 1) {
      throw lexer.expectedAt(start, what);
    }
    List<FieldPattern> fields = moreFields(parser);
    return parser.spelt(
        new StatsFunction.Quantile(reader.toNumeral().rounded(), fields),
        "quantile(" + phi + Spelling.moreFields(fields) + ")");
  }

  /** The rest of a list of arguments after the first. */
  private static List<FieldPattern> moreFields(Parser parser) {
    if (!parser.lexer.accept(",") && !parser.lexer.at(")")) {
      throw parser.lexer.expected("',' or ')'");
    }
    List<FieldPattern> fields = parser.restOfList(parser::field);
    return fields.contains(FieldPattern.ALL) ? List.of(FieldPattern.ALL) : Parser.orAll(fields);
  }
}
