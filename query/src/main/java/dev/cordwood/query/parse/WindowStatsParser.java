package dev.cordwood.query.parse;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Spelling;
import dev.cordwood.query.tree.WindowAggregate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The pipes running_stats and total_stats. */
final class WindowStatsParser {
  private static final Map<String, WindowAggregate.Kind> KINDS =
      Suggestions.byKeyword(WindowAggregate.Kind.values());

  private WindowStatsParser() {}

  static Pipe pipe(Parser parser, boolean running) {
    List<String> by = parser.optionalBy(parser::name);
    Set<String> names = new HashSet<>();
    return new Pipe.WindowStats(running, by, parser.commaSeparated(() -> aggregate(parser, names)));
  }

  private static WindowAggregate aggregate(Parser parser, Set<String> names) {
    Lexer lexer = parser.lexer;
    int start = lexer.position();
    WindowAggregate.Kind kind = KINDS.get(lexer.keyword());
    if (kind == null) {
      throw Suggestions.unknown(lexer, "function", KINDS.keySet());
    }
    lexer.skip(Lexer.Glue.VALUE);
    boolean oneRow = kind == WindowAggregate.Kind.FIRST || kind == WindowAggregate.Kind.LAST;
    List<FieldPattern> fields =
        oneRow
            ? parser.arguments(Spelling.keyword(kind), 1, 1, () -> FieldPattern.of(parser.name()))
            : Parser.orAll(parser.inParentheses(parser::field));
    long offset = oneRow && lexer.acceptKeyword("offset") ? parser.count(0) : 0;
    String name =
        parser.nameOr(Printer.function(new WindowAggregate(kind, fields, offset, "")), "as");
    if (!names.add(name)) {
      throw lexer.errorFrom(start, "the name " + Lexer.shown(name) + " is taken by another result");
    }
    return new WindowAggregate(kind, fields, offset, name);
  }
}
