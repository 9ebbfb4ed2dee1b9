package dev.cordwood.server.http;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.storage.block.DamagedFileException;
import io.helidon.webserver.CloseConnectionException;
import io.helidon.webserver.http.ServerRequest;
import io.helidon.webserver.http.ServerResponse;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Takes each request to its route, and turns what a handler throws into a reply. */
final class Dispatcher implements io.helidon.webserver.http.Handler {
  private static final Logger LOG = System.getLogger(Dispatcher.class.getName());
  private static final Route UNKNOWN =
      new Route("*", Routes.ANY_METHOD, Access.OPEN, Dispatcher::unknown);

  private final CompletableFuture<Routes> routes = new CompletableFuture<>();
  private final HttpFlags flags;
  private final String prefix;
  private final Map<String, String> replyHeaders;
  private final Gate gate;
  private final RunningRequests running;
  private final RequestMeters meters;

  Dispatcher(HttpFlags flags, Gate gate, RunningRequests running, RequestMeters meters) {
    this.flags = flags;
    this.gate = gate;
    this.running = running;
    this.meters = meters;
    prefix = flags.prefix();
    replyHeaders = flags.replyHeaders();
  }

  void serve(Routes table) {
    table.all().forEach(route -> meters.prepare(route.path()));
    routes.complete(table);
  }

  /** Hangs up on the requests that wait for routes, and returns whether there never were any. */
  boolean giveUp() {
    return routes.completeExceptionally(new IllegalStateException("the server did not start"));
  }

  @Override
  public void handle(ServerRequest request, ServerResponse response) {
    long began = System.nanoTime();
    Connection connection = Connection.current();
    String path = request.prologue().uriPath().path();
    boolean prefixed = path.startsWith(prefix + "/");
    Exchange exchange =
        new Exchange(
            request,
            response,
            connection,
            prefixed ? path.substring(prefix.length()) : path,
            gate,
            !flags.withoutCompression);
    Route route = prefixed ? find(exchange.path()) : outsideThePrefix(path);
    meters.began(route.path());
    boolean failed = false;
    try {
      replyHeaders.forEach(exchange::setHeader);
      if (flags.withoutKeepAlive || connection.isOlderThan(flags.connectionAge)) {
        exchange.closeAfterReply();
      }
      HttpError error = answer(route, exchange);
      failed = error != null || exchange.hasErrorStatus();
      if (error != null) {
        refuse(exchange, error);
      }
      exchange.finish();
    } catch (IOException | InterruptedException e) {
      throw new CloseConnectionException("the reply was cut off", e);
    } finally {
      exchange.release();
      running.leave(exchange);
      meters.ended(route.path(), System.nanoTime() - began, failed);
    }
    connection.endRequest(exchange.isLast());
  }

  private Route find(String path) {
    try {
      return Objects.requireNonNullElse(routes.get().find(path), UNKNOWN);
    } catch (ExecutionException | InterruptedException e) {
      throw new CloseConnectionException("the server did not start", e);
    }
  }

  private Route outsideThePrefix(String path) {
    Handler toTheStart = exchange -> exchange.status(302).setHeader("Location", prefix + "/");
    return path.equals(prefix) ? new Route("/", Routes.GET, Access.OPEN, toTheStart) : UNKNOWN;
  }

  private @Nullable HttpError answer(Route route, Exchange exchange)
      throws ClientGoneException, InterruptedException {
    try {
      running.enter(exchange);
      if (gate.admit(route, exchange)) {
        checkMethod(route, exchange);
        route.handler().handle(exchange);
      }
      return null;
    } catch (ClientGoneException e) {
      throw e;
    } catch (HttpError e) {
      if (e.status() == 500) {
        // The fault is the server's, such as a damaged file, and only its operator can mend it.
        LOG.log(Level.ERROR, "a request to " + route.path() + " failed: " + e.getMessage());
      }
      return e;
    } catch (DamagedFileException e) {
      LOG.log(Level.ERROR, "a request to " + route.path() + " failed: " + e.getMessage());
      return new HttpError(500, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      LOG.log(
          Level.ERROR, "a request to " + route.path() + " failed: " + StartException.describe(e));
      return new HttpError(500, StartException.describe(e));
    } catch (RuntimeException | Error e) {
      LOG.log(Level.ERROR, "a request to " + route.path() + " failed", e);
      return new HttpError(500, "the request failed: " + e);
    }
  }

  private static void checkMethod(Route route, Exchange exchange) {
    if (!route.allows(exchange.method())) {
      String allowed = String.join(", ", new TreeSet<>(route.methods()));
      exchange.setHeader("Allow", allowed);
      throw new HttpError(405, exchange.path() + " takes only " + allowed);
    }
  }

  private static void unknown(Exchange exchange) {
    throw new HttpError(400, "unsupported path requested: " + Quoting.quote(exchange.path()));
  }

  private static void refuse(Exchange exchange, HttpError error) throws IOException {
    if (exchange.isStarted()) {
      exchange.breakOff(error.getMessage());
      return;
    }
    Duration retryAfter = error.retryAfter();
    if (retryAfter != null) {
      exchange.setHeader("Retry-After", Long.toString(Math.max(1, retryAfter.toSeconds())));
    }
    exchange.status(error.status()).reply(Exchange.TEXT, error.getMessage() + "\n");
  }
}
