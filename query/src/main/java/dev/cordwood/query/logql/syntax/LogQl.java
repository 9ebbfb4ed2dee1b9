package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.parse.Embedded;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import java.util.List;
import java.util.function.Function;

/**
 * Parses LogQL. {@link LogQlPrinter} does the reverse. Each method throws {@link
 * QuerySyntaxException} if the text is something else, or is too large.
 */
public final class LogQl {
  /** Reads the selectors and stages in a query that a gateway has printed. */
  public static final Embedded EMBEDDED =
      new Embedded() {
        @Override
        public Filter filter(String text) {
          return new Filter.Labels(parseSelector(text));
        }

        @Override
        public Pipe pipe(String text) {
          return whole(text, tokens -> new StageParser(tokens).stage());
        }
      };

  private LogQl() {}

  public static Expr parse(String text) {
    return whole(text, tokens -> new ExprParser(tokens).expression());
  }

  /** A selector alone, which unlike a query's may match every stream. */
  public static List<Filter.LabelMatcher> parseSelector(String text) {
    return whole(text, tokens -> new LabelTestParser(tokens).selector());
  }

  private static <T> T whole(String text, Function<Tokens, T> rule) {
    Tokens tokens = new Tokens(text);
    T tree = rule.apply(tokens);
    if (!tokens.atEnd()) {
      throw tokens.expected("the end of the query");
    }
    return tree;
  }
}
