package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Text;
import java.util.List;

/** The pipes that list or count distinct values. */
final class CountingPipeParser {
  private CountingPipeParser() {}

  static Pipe top(Parser parser) {
    Lexer lexer = parser.lexer;
    long limit = atNumber(lexer) ? parser.count(1) : 10;
    List<String> by = parser.byNames("top", "hits", "rank");
    String hits = "hits";
    String rank = null;
    while (true) {
      if (lexer.acceptKeyword("hits")) {
        lexer.acceptKeyword("as");
        hits = parser.name();
      } else if (lexer.acceptKeyword("rank")) {
        rank = parser.nameOr("rank", "as", "hits");
      } else {
        return new Pipe.Top(limit, by, hits, rank);
      }
    }
  }

  static Pipe uniq(Parser parser) {
    Lexer lexer = parser.lexer;
    List<String> by = parser.byNames("uniq", "filter", "with", "hits", "limit");
    if (by.size() > 1 && lexer.atKeyword("filter")) {
      throw lexer.errorHere("uniq can filter the values of only one field");
    }
    Text substring = substring(lexer);
    if (lexer.acceptKeyword("with") && !lexer.atKeyword("hits")) {
      throw lexer.expected("'hits'");
    }
    return new Pipe.Uniq(by, substring, lexer.acceptKeyword("hits"), parser.limitClause());
  }

  static Pipe facets(Parser parser) {
    Lexer lexer = parser.lexer;
    long limit = atNumber(lexer) ? parser.count(1) : Pipe.Facets.DEFAULT.limit();
    long maxValues = Pipe.Facets.DEFAULT.maxValuesPerField();
    long maxLength = Pipe.Facets.DEFAULT.maxValueLength();
    boolean keepConstFields = false;
    while (true) {
      if (lexer.acceptKeyword("max_values_per_field")) {
        maxValues = parser.count(1);
      } else if (lexer.acceptKeyword("max_value_len")) {
        maxLength = parser.count(1);
      } else if (lexer.acceptKeyword("keep_const_fields")) {
        keepConstFields = true;
      } else {
        return new Pipe.Facets(limit, maxValues, maxLength, keepConstFields);
      }
    }
  }

  static Pipe fieldNames(Parser parser) {
    return new Pipe.FieldNames(substring(parser.lexer), parser.nameOr("name", "as"));
  }

  static Pipe fieldValues(Parser parser) {
    return new Pipe.FieldValues(
        parser.nameInOptionalParentheses(), substring(parser.lexer), parser.limitClause());
  }

  /** In quotes, only digits are a number: anything else is a field. */
  private static boolean atNumber(Lexer lexer) {
    if (!lexer.atQuote()) {
      return lexer.atDigit();
    }
    Lexer.Mark start = lexer.mark();
    String quoted = lexer.string("a number or a field");
    lexer.reset(start);
    return quoted.matches("[0-9]+");
  }

  private static Text substring(Lexer lexer) {
    return lexer.acceptKeyword("filter") ? lexer.text("text to look for") : Text.EMPTY;
  }
}
