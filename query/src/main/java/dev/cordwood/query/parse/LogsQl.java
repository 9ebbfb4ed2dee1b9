package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Parses LogsQL. {@link Printer} does the reverse. */
public final class LogsQl {
  /** The most characters that a query may have. */
  public static final int MAX_LENGTH = 16 << 20;

  private static final String QUERY_END = "'|' or the end of the query";

  private LogsQl() {}

  /**
   * Parses a whole query.
   *
   * @param now what relative times count from, in nanoseconds since 1970
   * @param zone the zone of times that name none
   * @throws QuerySyntaxException if the text is no query, or is too large or too deeply nested
   */
  public static Query parse(String text, long now, ZoneId zone) {
    return parseAll(text, now, zone, null, QueryParser::query, QUERY_END);
  }

  /** Parses what {@link Printer} has printed, whose times are absolute. */
  public static Query parsePrinted(String text, Embedded embedded) {
    return parseAll(text, 0, ZoneOffset.UTC, embedded, QueryParser::query, QUERY_END);
  }

  /** As {@link #parse}, for text that has no options and no pipes outside its subqueries. */
  public static Filter parseFilter(String text, long now, ZoneId zone) {
    return parseAll(text, now, zone, null, FilterParser::filter, "the end of the filter");
  }

  private static <T> T parseAll(
      String text,
      long now,
      ZoneId zone,
      @Nullable Embedded embedded,
      Function<Parser, T> rule,
      String ending) {
    if (text.length() > MAX_LENGTH) {
      throw new QuerySyntaxException(
          text, MAX_LENGTH, 0, "a query can have at most " + MAX_LENGTH + " characters");
    }
    Parser parser = new Parser(text, now, zone, embedded);
    T tree = rule.apply(parser);
    if (!parser.lexer.atEnd()) {
      throw parser.lexer.expected(ending);
    }
    return tree;
  }
}
