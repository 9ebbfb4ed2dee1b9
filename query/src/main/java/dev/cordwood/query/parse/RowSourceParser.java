package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.value.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The pipes that bring in rows from elsewhere: join, union and stream_context. */
final class RowSourceParser {
  private RowSourceParser() {}

  static Pipe join(Parser parser) {
    Lexer lexer = parser.lexer;
    lexer.acceptKeyword("by", "on");
    List<String> by = parser.arguments("join by", 1, Integer.MAX_VALUE, parser::name);
    RowSource source = source(parser);
    boolean inner = lexer.acceptKeyword("inner");
    String prefix = lexer.acceptKeyword("prefix") ? lexer.string("a prefix") : "";
    return new Pipe.Join(by, source, inner || lexer.acceptKeyword("inner"), prefix);
  }

  static RowSource source(Parser parser) {
    Lexer lexer = parser.lexer;
    if (lexer.at("(")) {
      return new RowSource.Subquery(QueryParser.subquery(parser));
    }
    if (!lexer.acceptKeyword("rows")) {
      throw lexer.expected("a query in parentheses, or rows(...)");
    }
    lexer.expect("(");
    List<Map<String, Text>> rows = new ArrayList<>();
    while (!lexer.accept(")")) {
      rows.add(row(parser));
      lexer.accept(",");
    }
    return new RowSource.Inline(rows);
  }

  private static Map<String, Text> row(Parser parser) {
    Lexer lexer = parser.lexer;
    lexer.expect("{");
    Map<String, Text> row = new LinkedHashMap<>();
    while (!lexer.accept("}")) {
      String name = parser.name(Lexer.Glue.FIELD);
      if (!lexer.accept("=")) {
        lexer.expect(":");
      }
      Text value = lexer.text("a value");
      if (!value.isEmpty()) {
        row.put(name, value);
      }
      lexer.accept(",");
    }
    return row;
  }

  static Pipe streamContext(Parser parser) {
    Lexer lexer = parser.lexer;
    long before = -1;
    long after = -1;
    long timeWindow = Pipe.StreamContext.DEFAULT_TIME_WINDOW;
    while (true) {
      if (lexer.acceptKeyword("before")) {
        before = parser.count(0);
      } else if (lexer.acceptKeyword("after")) {
        after = parser.count(0);
      } else if (lexer.acceptKeyword("time_window")) {
        timeWindow = parser.duration();
      } else if (before < 0 && after < 0) {
        throw lexer.expected("'before' or 'after'");
      } else {
        return new Pipe.StreamContext(Math.max(before, 0), Math.max(after, 0), timeWindow);
      }
    }
  }
}
