package dev.cordwood.server.mcp;

import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.server.http.HttpError;
import java.util.function.Supplier;

/** Words that tell an assistant what to try after an error. */
final class Advice {
  static final String LOGSQL =
      "LogsQL is a filter and then pipes, as in: error level:=warn | stats by (app) count(). Put double quotes around"
          + " text with punctuation. query_logs also takes SQL and LogQL, if its argument language says so. See the resource "
          + Guide.URI
          + ".";
  static final String SQL =
      "Write one SELECT over the table logs; field_names lists its columns. Put single quotes around text, and double quotes around a name"
          + " with punctuation. What SQL refuses, LogsQL may be able to do.";
  static final String LOGQL =
      "LogQL starts with a stream selector, as in {app=\"web\"} |= \"error\" | json, or sum by (level) (count_over_time({app=\"web\"}[5m]))."
          + " streams lists the labels; write an underscore for each dot in their names.";

  private static final int LONGEST_REASON = 2000;

  private Advice() {}

  /** Runs a parser, and adds the advice to its refusal. */
  static <T> T parsing(String advice, Supplier<T> parser) {
    try {
      return parser.get();
    } catch (QuerySyntaxException e) {
      throw new HttpError(400, "cannot parse the query: " + e.getMessage() + "\n" + advice);
    } catch (HttpError e) {
      throw e.status() == 400 ? new HttpError(400, e.getMessage() + "\n" + advice) : e;
    }
  }

  /** A reason may quote an argument of any length. */
  static String on(HttpError error) {
    String reason = Answer.shortened(error.getMessage(), LONGEST_REASON);
    if (error.retryAfter() != null) {
      return reason + "\nThe query is not at fault: try it again in a moment.";
    }
    return switch (error.status()) {
      case 503 ->
          reason
              + "\nShorten the range from start to end, or add a stream filter such as {app=\"web\"}.";
      case 500, 502 ->
          reason
              + "\nThe query is not at fault. To read what is left, start a LogsQL query with options(allow_partial_response=true).";
      default -> reason;
    };
  }
}
