package dev.cordwood.server.select.rows;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Receiver;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.tree.Query;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.ReplyStream;
import dev.cordwood.server.http.Routes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;

/** Streams the rows of a query as they are found. */
public final class RowsRoute {
  private final QueryEngine engine;

  public RowsRoute(QueryEngine engine) {
    this.engine = engine;
  }

  public void addTo(Routes routes) {
    routes.add(Access.READ, Routes.GET_OR_POST, this::handle, "/select/logsql/query");
  }

  private void handle(Exchange exchange) throws IOException {
    try {
      Query query =
          LogsQl.parse(
              exchange.arguments().get("query"),
              System.currentTimeMillis() * 1_000_000,
              ZoneId.systemDefault());
      RunningQuery running = engine.prepare(QueryRequest.of(query, exchange.tenant()));
      exchange.onDisconnect(() -> running.cancel("the client has left"));
      ReplyStream out = exchange.stream("application/stream+json", true);
      boolean sorted = !FieldOrder.isFixed(query);
      running.stream(
          () -> new JsonLines(sorted),
          new Receiver<byte[]>() {
            @Override
            public void accept(byte[] chunk) {
              try {
                out.write(chunk);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }

            @Override
            public void idle() {
              try {
                out.flush();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }
          });
    } catch (QuerySyntaxException | QueryException e) {
      throw new HttpError(400, e.getMessage());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
