package dev.cordwood.server.mcp;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.logql.syntax.LogQl;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.tree.Query;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.rows.FieldOrder;
import dev.cordwood.server.select.rows.Pages;
import java.time.ZoneOffset;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** {@code query_logs}. */
final class QueryTool {
  /** Such text is often LogsQL too, as a row of words that finds nothing. */
  private static final Pattern LIKE_SQL = Pattern.compile("(?is)\\s*+(select|with)\\s.*\\bfrom\\b");

  /** LogsQL takes these stages for words to look for. */
  private static final Pattern LOGQL_STAGE =
      Pattern.compile("\\|\\s*+(json|logfmt|unpack|pattern|regexp|line_format|label_format)\\b");

  private QueryTool() {}

  static void run(Call call) {
    String text = call.search().queryText(call.inputs().text("query"));
    String language = call.inputs().text("language");
    if (language.isEmpty() && LIKE_SQL.matcher(text).lookingAt()) {
      throw new HttpError(
          400,
          "the query looks like SQL; set language to sql, or to logsql to search for these words");
    }
    if (language.isEmpty() && isLikeLogQl(call, text)) {
      throw new HttpError(
          400,
          "the query looks like LogQL; set language to logql, or to logsql to read it as that");
    }
    switch (language) {
      case "logql" -> LogQlQueries.run(call, Advice.parsing(Advice.LOGQL, () -> LogQl.parse(text)));
      case "sql" ->
          rows(call, Advice.parsing(Advice.SQL, () -> call.sql().apply(call.search(), text)));
      default -> rows(call, call.logsQl());
    }
  }

  private static boolean isLikeLogQl(Call call, String text) {
    return (LOGQL_STAGE.matcher(text).find()
            || !parses(() -> LogsQl.parse(text, call.now(), ZoneOffset.UTC)))
        && parses(() -> LogQl.parse(text));
  }

  private static boolean parses(Supplier<?> parser) {
    try {
      var _ = parser.get();
      return true;
    } catch (QuerySyntaxException _) {
      return false;
    }
  }

  private static void rows(Call call, Query query) {
    LogQlQueries.refuseStep(call);
    int limit = call.inputs().count("limit");
    QueryRequest request = call.request(query);
    boolean ordered = FieldOrder.isFixed(query);
    Listing rows =
        call.answer()
            .list("rows", limit)
            .withRemedy("Aggregate, ask for fewer fields, or narrow the query or the range.");
    call.search()
        .forEachRow(
            request.withQuery(Pages.of(query, 0, limit + 1L)),
            (batch, row) ->
                rows.addRow(
                    batch, row, ordered ? batch.fieldNames() : new TreeSet<>(batch.fieldNames())));
    call.noteIfEmpty(rows.isEmpty());
  }
}
