package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The pipes sort, first and last. */
final class SortParser {
  private SortParser() {}

  static Pipe sort(Parser parser) {
    Lexer lexer = parser.lexer;
    int start = lexer.position();
    List<SortKey> keys = keys(parser);
    boolean descending = descending(lexer);
    List<String> partitionBy = List.of();
    long offset = 0;
    long limit = 0;
    String rank = null;
    Set<String> seen = new HashSet<>();
    while (lexer.atKeyword("partition", "offset", "limit", "rank")) {
      String clause = lexer.keyword();
      if (!seen.add(clause)) {
        throw lexer.errorHere("sort takes only one " + clause);
      }
      lexer.skip(Lexer.Glue.VALUE);
      switch (clause) {
        case "partition" -> partitionBy = partition(parser);
        case "offset" -> offset = parser.count(0);
        case "limit" -> limit = parser.count(0);
        default -> rank = parser.nameOr("rank", "as", "partition", "offset", "limit");
      }
    }
    if (limit == 0 && !partitionBy.isEmpty()) {
      throw lexer.errorFrom(start, "sort with 'partition by' needs a limit");
    }
    return new Pipe.Sort(
        keys, descending, partitionBy, offset, limit == 0 ? Pipe.NO_LIMIT : limit, rank);
  }

  static Pipe firstOrLast(Parser parser, boolean last) {
    Lexer lexer = parser.lexer;
    long limit = lexer.atDigit() || lexer.atQuote() ? parser.count(1) : 1;
    List<SortKey> keys = keys(parser);
    List<String> partitionBy = lexer.acceptKeyword("partition") ? partition(parser) : List.of();
    String rank = lexer.acceptKeyword("rank") ? parser.nameOr("rank", "as") : null;
    return new Pipe.Sort(keys, last, partitionBy, 0, limit, rank);
  }

  static List<SortKey> keys(Parser parser) {
    return parser.optionalBy(() -> new SortKey(parser.name(), descending(parser.lexer)));
  }

  private static boolean descending(Lexer lexer) {
    return !lexer.acceptKeyword("asc") && lexer.acceptKeyword("desc");
  }

  private static List<String> partition(Parser parser) {
    parser.lexer.acceptKeyword("by");
    return parser.inParentheses(parser::name);
  }
}
