package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.QueryOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A whole query: options, the filter and the chain of pipes. */
final class QueryParser {
  private static final int MAX_PIPES = 1_000;
  private static final int SUBQUERY_COST = 5;
  private static final List<String> OPTIONS =
      List.of(
          "concurrency",
          "parallel_readers",
          "ignore_global_time_filter",
          "allow_partial_response",
          "time_offset",
          "global_filter");

  private QueryParser() {}

  static Query query(Parser parser) {
    Lexer lexer = parser.lexer;
    QueryOptions options = QueryOptions.NONE;
    if (lexer.atKeyword("options") && lexer.tokenPrecedes(Lexer.Glue.VALUE, "(")) {
      lexer.skip(Lexer.Glue.VALUE);
      for (QueryOptions option : parser.inParentheses(() -> option(parser))) {
        options = option.inheriting(options);
      }
    }
    Filter filter = FilterParser.filter(parser);
    List<Pipe> pipes = new ArrayList<>();
    while (lexer.accept("|")) {
      int start = lexer.position();
      if (pipes.size() == MAX_PIPES) {
        throw lexer.errorHere("a query can have at most " + MAX_PIPES + " pipes");
      }
      Pipe pipe = PipeParser.pipe(parser);
      if (pipe instanceof Pipe.StreamContext) {
        filter = mergeFilters(filter, pipes, lexer, start);
        pipes.clear();
      }
      pipes.add(pipe);
    }
    return new Query(options, filter, pipes);
  }

  /** {@code (query)} */
  static Query subquery(Parser parser) {
    parser.lexer.expect("(");
    Query query = parser.nested(SUBQUERY_COST, () -> query(parser));
    if (!parser.lexer.accept(")")) {
      throw parser.lexer.expected("'|' or ')'");
    }
    return query;
  }

  private static Filter mergeFilters(Filter first, List<Pipe> pipes, Lexer lexer, int start) {
    List<Filter> filters = new ArrayList<>(List.of(first));
    for (Pipe pipe : pipes) {
      if (!(pipe instanceof Pipe.Where(Filter filter))) {
        throw lexer.errorFrom(start, "stream_context must come right after the filters");
      }
      filters.add(filter);
    }
    return Filter.and(filters);
  }

  private static QueryOptions option(Parser parser) {
    Lexer lexer = parser.lexer;
    Lexer.Mark mark = lexer.mark();
    String name = lexer.string("an option");
    lexer.expect("=");
    return switch (name) {
      case "concurrency" -> new QueryOptions(threads(parser), null, null, null, null, null);
      case "parallel_readers" -> new QueryOptions(null, threads(parser), null, null, null, null);
      case "ignore_global_time_filter" ->
          new QueryOptions(null, null, flag(lexer), null, null, null);
      case "allow_partial_response" -> new QueryOptions(null, null, null, flag(lexer), null, null);
      case "time_offset" -> new QueryOptions(null, null, null, null, parser.duration(), null);
      case "global_filter" ->
          QueryOptions.NONE.withGlobalFilter(FilterParser.inParentheses(parser));
      default -> {
        lexer.reset(mark);
        throw Suggestions.unknown(lexer, "query option", OPTIONS);
      }
    };
  }

  /** Zero leaves the choice to the server. */
  private static @Nullable Integer threads(Parser parser) {
    long count = parser.count(0);
    return count == 0 ? null : Integer.valueOf(Math.clamp(count, 1, Integer.MAX_VALUE));
  }

  private static boolean flag(Lexer lexer) {
    int start = lexer.position();
    return switch (lexer.string("true or false").toLowerCase(Locale.ROOT)) {
      case "true", "t", "1" -> true;
      case "false", "f", "0" -> false;
      default -> throw lexer.expectedAt(start, "true or false");
    };
  }
}
