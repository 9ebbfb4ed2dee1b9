package dev.cordwood.server;

import dev.cordwood.server.admin.StorageRoutes;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpServer;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.Ingestion;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.select.Selection;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageOptions;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A running Cordwood: the one place where the features are wired together. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = System.getLogger(Server.class.getName());

  /** What to close, the latest first. */
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  private final Routes routes = new Routes();
  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final HttpServer http;
  private final Storage storage;

  private Server(ServerFlags flags) throws IOException {
    StorageOptions options = flags.storage.options(flags.memory.bytes());
    // The port comes first, so that a server that cannot have it leaves the folder alone.
    http = new HttpServer(flags.http);
    try {
      storage = own(Storage.open(flags.storage.path(), options));
      addFeatures(flags, options);
      http.serve(routes);
      LOG.log(Level.INFO, "listening on http://127.0.0.1:" + port());
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Returns once the server answers requests.
   *
   * @throws StartException if the flags are wrong
   */
  public static Server start(List<String> arguments) throws IOException {
    ServerFlags flags = new ServerFlags();
    new FlagParser(flags).parse(arguments);
    return new Server(flags);
  }

  /** Each feature adds its routes and meters here, and gives {@link #own} what must be closed. */
  private void addFeatures(ServerFlags flags, StorageOptions options) throws IOException {
    routes.add(
        Access.OPEN, Routes.ANY_METHOD, exchange -> exchange.reply(Exchange.TEXT, "OK"), "/health");
    new StorageRoutes(storage).addTo(routes);
    own(new Ingestion(flags.ingest, RowDestination.of(storage), flags.memory.bytes(), meters))
        .start(routes);
    long budget = flags.memory.bytes();
    long queryMemory = budget - options.memoryInUse() - Ingestion.memoryShare(budget);
    own(new Selection(storage, queryMemory, flags.storage.path())).addTo(routes);
  }

  public int port() {
    return http.port();
  }

  Storage storage() {
    return storage;
  }

  MeterRegistry meters() {
    return meters;
  }

  Routes routes() {
    return routes;
  }

  /** Lets running requests end, then closes the features and, last of all, storage. */
  @Override
  public void close() {
    http.close();
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.log(Level.ERROR, "cannot stop cleanly", e);
      }
    }
    meters.close();
  }

  private <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }
}
