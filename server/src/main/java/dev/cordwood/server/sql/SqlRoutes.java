package dev.cordwood.server.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.sql.parse.Sql;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Statement;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.server.select.rows.FieldOrder;
import dev.cordwood.server.select.rows.JsonLines;
import dev.cordwood.server.select.rows.RowsRoute;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Answers SQL, and shows its LogsQL. */
public final class SqlRoutes {
  private static final int MOST_BODY_BYTES = 1 << 20;
  private static final int USUAL_ROWS = 1000;

  private final Selection selection;
  private final Views views;

  /** A change looks at the views first, and no other may come between. */
  private final ReentrantLock changing = new ReentrantLock();

  public SqlRoutes(Selection selection, Views views) {
    this.selection = selection;
    this.views = views;
  }

  public void addTo(Routes routes) {
    routes.add(
        Access.READ,
        Routes.GET_OR_POST,
        exchange ->
            selection.searches().handler(search -> stream(search, exchange)).handle(exchange),
        "/select/sql/query");
    routes.add(Access.READ, Routes.POST, this::translate, "/api/v1/sql-to-logsql");
  }

  /** The query for a {@code SELECT}. Any other statement is a 400. */
  public Query select(Search search, String sql) {
    return refusing(
        () -> {
          Statement statement = parse(search, search.queryText(sql));
          if (!(statement instanceof Statement.Select)) {
            throw new SqlException("only SELECT is allowed here");
          }
          return new Statements(search, views).run(statement, sql);
        });
  }

  private void stream(Search search, Exchange exchange) {
    String sql = search.queryText(search.parameters().required("query"));
    Query query = refusing(() -> run(search, exchange, parse(search, sql), sql));
    new RowsRoute(selection::snapshot).answer(search, checked(search, query), true);
  }

  /** Parsing can be slow, so it counts against the limit on concurrent requests. */
  private static Statement parse(Search search, String sql) {
    search.awaitTurn(search.timeout());
    return Sql.parse(sql);
  }

  private static QueryRequest checked(Search search, Query query) {
    QueryRequest request = search.requestFor(query, search.parameters().times());
    search.checkTimeRange(request);
    return request;
  }

  private Query run(Search search, Exchange exchange, Statement statement, String sql)
      throws IOException {
    if (!Statements.changesViews(statement)) {
      return new Statements(search, views).run(statement, sql);
    }
    if (!exchange.method().equals("POST")) {
      throw new HttpError(400, "a change to a view needs POST");
    }
    exchange.require(Access.WRITE);
    changing.lock();
    try {
      return new Statements(search, views).run(statement, sql);
    } finally {
      changing.unlock();
    }
  }

  private void translate(Exchange exchange) throws IOException, InterruptedException {
    try {
      JsonNode body = read(exchange);
      selection.searches().handler(search -> translate(search, exchange, body)).handle(exchange);
    } catch (HttpError e) {
      if (exchange.isStarted()) {
        throw e;
      }
      JsonReplies.send(
          exchange.status(e.status()),
          json ->
              json.writeStartObject()
                  .writeStringProperty("error", e.getMessage())
                  .writeEndObject());
    }
  }

  private static JsonNode read(Exchange exchange) throws IOException {
    byte[] bytes = exchange.body().readNBytes(MOST_BODY_BYTES + 1);
    if (bytes.length > MOST_BODY_BYTES) {
      throw new HttpError(413, "the request is larger than " + MOST_BODY_BYTES + " bytes");
    }
    JsonNode body;
    try {
      body = JsonMapper.shared().readTree(bytes);
    } catch (JacksonException e) {
      throw new HttpError(400, "cannot parse the request as JSON: " + e.getOriginalMessage());
    }
    if (!body.path("sql").isString()) {
      throw new HttpError(400, "the request must be a JSON object with the string \"sql\"");
    }
    if (body.path("endpoint").isString() && !body.get("endpoint").asString().isBlank()) {
      throw new HttpError(400, "Cordwood queries only itself; leave \"endpoint\" out");
    }
    for (String name : List.of("start", "end", "limit")) {
      if (body.path(name).isValueNode() && !body.get(name).isNull()) {
        exchange.arguments().add(name, body.get(name).asString());
      }
    }
    return body;
  }

  private void translate(Search search, Exchange exchange, JsonNode body) {
    String sql = search.queryText(body.get("sql").asString());
    search.parameters().arguments().add("query", sql);
    boolean executes =
        body.path("execute").asBoolean(true)
            && !body.path("execMode").asString("").equals("translate");
    Statement statement = refusing(() -> parse(search, sql));
    Query query =
        (executes || !Statements.changesViews(statement))
            ? refusing(() -> run(search, exchange, statement, sql))
            : null;
    long limit = search.parameters().limit("limit", USUAL_ROWS);
    List<String> lines =
        (executes && query != null)
            ? rows(search, query.then(new Pipe.Limit(Saturated.add(limit, 1))))
            : null;
    search.replyObject(
        json -> {
          json.writeStringProperty(
              "logsql",
              (statement instanceof Statement.Select && query != null) ? Printer.print(query) : "");
          if (lines != null) {
            json.writeStringProperty(
                "data",
                lines.stream().limit(limit).map(line -> line + "\n").collect(Collectors.joining()));
            if (lines.size() > limit) {
              json.writeBooleanProperty("truncated", true);
            }
          }
        });
  }

  private static List<String> rows(Search search, Query query) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    boolean sortKeys = !FieldOrder.isFixed(query);
    search.prepare(checked(search, query)).stream(
        () -> new JsonLines(sortKeys, true),
        chunk -> {
          search.keep(8L * chunk.length);
          text.writeBytes(chunk);
        });
    return text.toString(UTF_8).lines().toList();
  }

  private interface Work<T> {
    T run() throws IOException;
  }

  private static <T> T refusing(Work<T> work) {
    try {
      return work.run();
    } catch (SqlException e) {
      throw new HttpError(400, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new HttpError(503, "cannot store the view: " + e.getMessage());
    }
  }
}
