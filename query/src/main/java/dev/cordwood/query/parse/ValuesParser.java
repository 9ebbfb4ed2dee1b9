package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The arguments of {@code in} and its kin: a list of values or a subquery. */
final class ValuesParser {
  private ValuesParser() {}

  /** The values, or none if a lone star among them stands for any value. */
  static Optional<Values> values(Parser parser, Supplier<Text> item) {
    Lexer lexer = parser.lexer;
    Lexer.Mark start = lexer.mark();
    QuerySyntaxException notAList;
    try {
      return listed(parser, item).map(Values.Listed::new);
    } catch (QuerySyntaxException e) {
      notAList = e;
    }
    lexer.reset(start);
    Query query;
    try {
      query = QueryParser.subquery(parser);
    } catch (QuerySyntaxException notAQuery) {
      // The reading that got further is more likely the one that was meant.
      throw parser.isBeyondLimit() || notAQuery.offset() > notAList.offset() ? notAQuery : notAList;
    }
    String field = query.soleField();
    if (field == null) {
      throw lexer.errorFrom(
          start.position(),
          "expected values with commas between them, or a query that ends with '| fields name' or"
              + " '| uniq by (name)'");
    }
    return Optional.of(new Values.Subquery(query, field));
  }

  /** As {@link #values}, where there can be no subquery. */
  static Optional<List<Text>> listed(Parser parser, Supplier<Text> item) {
    List<Optional<Text>> items =
        parser.inParentheses(
            () -> parser.lexer.accept("*") ? Optional.empty() : Optional.of(item.get()));
    List<Text> texts = items.stream().flatMap(Optional::stream).toList();
    return texts.size() == items.size() ? Optional.of(texts) : Optional.empty();
  }
}
