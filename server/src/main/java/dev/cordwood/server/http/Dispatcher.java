package dev.cordwood.server.http;

import dev.cordwood.query.value.Quoting;
import io.helidon.webserver.CloseConnectionException;
import io.helidon.webserver.http.ServerRequest;
import io.helidon.webserver.http.ServerResponse;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Takes each request to its route, and turns what a handler throws into a reply. */
final class Dispatcher implements io.helidon.webserver.http.Handler {
  private static final Logger LOG = System.getLogger(Dispatcher.class.getName());

  private final CompletableFuture<Routes> routes = new CompletableFuture<>();
  private final RunningRequests running;

  Dispatcher(RunningRequests running) {
    this.running = running;
  }

  void serve(Routes table) {
    routes.complete(table);
  }

  @Override
  public void handle(ServerRequest request, ServerResponse response) {
    Exchange exchange = new Exchange(request, response, request.prologue().uriPath().path(), true);
    try {
      answer(exchange);
      exchange.finish();
    } catch (IOException | InterruptedException e) {
      throw new CloseConnectionException("the reply was cut off", e);
    } finally {
      exchange.release();
      running.leave(exchange);
    }
  }

  private void answer(Exchange exchange) throws IOException, InterruptedException {
    try {
      running.enter(exchange);
      find(exchange).handler().handle(exchange);
    } catch (ClientGoneException e) {
      throw e;
    } catch (HttpError e) {
      refuse(exchange, e);
    } catch (IOException | RuntimeException | Error e) {
      LOG.log(Level.ERROR, "a request to " + exchange.path() + " failed", e);
      refuse(exchange, new HttpError(500, "the request failed: " + e));
    }
  }

  private Route find(Exchange exchange) throws InterruptedException {
    Route route;
    try {
      route = routes.get().find(exchange.path());
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
    if (route == null) {
      throw new HttpError(400, "unsupported path requested: " + Quoting.quote(exchange.path()));
    }
    if (!route.allows(exchange.method())) {
      String allowed = String.join(", ", new TreeSet<>(route.methods()));
      exchange.setHeader("Allow", allowed);
      throw new HttpError(405, exchange.path() + " takes only " + allowed);
    }
    return route;
  }

  private static void refuse(Exchange exchange, HttpError error) throws IOException {
    if (exchange.isStarted()) {
      throw new IOException(error.getMessage());
    }
    Duration retryAfter = error.retryAfter();
    if (retryAfter != null) {
      exchange.setHeader("Retry-After", Long.toString(Math.max(1, retryAfter.toSeconds())));
    }
    exchange.status(error.status()).reply(Exchange.TEXT, error.getMessage() + "\n");
  }
}
