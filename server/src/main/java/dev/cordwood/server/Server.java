package dev.cordwood.server;

import dev.cordwood.server.access.AccessGate;
import dev.cordwood.server.admin.InfoRoutes;
import dev.cordwood.server.admin.PartitionRoutes;
import dev.cordwood.server.admin.StorageRoutes;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.delete.DeleteRoutes;
import dev.cordwood.server.http.HttpServer;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.Ingestion;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.metrics.Metrics;
import dev.cordwood.server.metrics.TenantMeters;
import dev.cordwood.server.pages.LocalStatus;
import dev.cordwood.server.pages.PageRoutes;
import dev.cordwood.server.pages.StatusRoute;
import dev.cordwood.server.runtime.NativeZstd;
import dev.cordwood.server.runtime.Preloader;
import dev.cordwood.server.select.Selection;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageOptions;
import dev.cordwood.storage.StorageStats;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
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
  private final Path folder;
  private final Storage storage;

  private Server(ServerFlags flags, List<FlagParser.Setting> settings) throws IOException {
    StorageOptions options = flags.storage.options(flags.memory.bytes());
    folder = flags.storage.path();
    TenantMeters tenants = new TenantMeters(meters);
    // The port comes first, so that a server that cannot have it leaves the folder alone.
    http = new HttpServer(flags.http, tenants.counting(new AccessGate(flags.access)), meters);
    try {
      NativeZstd.load();
      storage = own(Storage.open(folder, options));
      own(new Metrics(meters, tenants, storage, folder, settings)).addTo(routes);
      InfoRoutes.addTo(routes, settings);
      new StatusRoute(new LocalStatus(storage, tenants)).addTo(routes);
      addFeatures(flags, options);
      http.serve(routes);
    } catch (IOException | RuntimeException | Error e) {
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
    Preloader preloader = Preloader.start();
    ServerFlags flags = new ServerFlags();
    FlagParser parser = new FlagParser(flags);
    parser.parse(arguments);
    flags.log.apply();
    parser.warnings().forEach(warning -> LOG.log(Level.WARNING, warning));
    preloader.await();
    return new Server(flags, parser.settings());
  }

  /** Each feature adds its routes and meters here, and gives {@link #own} what must be closed. */
  private void addFeatures(ServerFlags flags, StorageOptions options) throws IOException {
    PageRoutes.addTo(routes);
    new PartitionRoutes(storage, flags.storage.snapshotAge()).addTo(routes);
    new StorageRoutes(storage).addTo(routes);
    own(new Ingestion(flags.ingest, RowDestination.of(storage), flags.memory.bytes(), meters))
        .start(routes);
    long budget = flags.memory.bytes();
    long queryMemory = budget - options.memoryInUse() - Ingestion.memoryShare(budget);
    Selection selection = own(new Selection(flags.search, storage, queryMemory, folder, meters));
    selection.addTo(routes);
    own(new DeleteRoutes(flags.delete, storage, selection.searches())).addTo(routes);
  }

  public int port() {
    return http.port();
  }

  /** Logs that the server is ready. */
  public void announce() {
    long rows = storage.stats().days().stream().mapToLong(StorageStats.Day::rows).sum();
    LOG.log(
        Level.INFO,
        "Cordwood %s has %d logs in %s"
            .formatted(
                Version.number(), rows + storage.stats().memtableRows(), folder.toAbsolutePath()));
    http.announce();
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

  @Override
  public void close() {
    var _ = stop();
  }

  /**
   * Lets running requests end, then closes the features and, last of all, storage. Returns whether
   * all went well.
   */
  boolean stop() {
    http.close();
    boolean clean = true;
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LOG.log(Level.ERROR, "cannot stop cleanly", e);
        clean = false;
      }
    }
    meters.close();
    return clean;
  }

  private <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }
}
