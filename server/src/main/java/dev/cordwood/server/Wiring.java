package dev.cordwood.server;

import static java.util.Objects.requireNonNull;

import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.delete.DeleteRoutes;
import dev.cordwood.server.delete.Deletions;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.Ingestion;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.kafka.Kafka;
import dev.cordwood.server.loki.LokiApi;
import dev.cordwood.server.mcp.McpRoute;
import dev.cordwood.server.metrics.TenantMeters;
import dev.cordwood.server.select.LogSource;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.sql.SqlRoutes;
import dev.cordwood.server.sql.Views;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a server's features are wired to, and those of them that must be closed. */
final class Wiring {
  private static final Logger LOG = System.getLogger(Wiring.class.getName());

  final ServerFlags flags;
  final List<FlagParser.Setting> settings;
  final Routes routes = new Routes();
  final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  final TenantMeters tenants = new TenantMeters(meters);
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private @Nullable Selection selection;

  Wiring(ServerFlags flags, List<FlagParser.Setting> settings) {
    this.flags = flags;
    this.settings = settings;
  }

  <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  @Nullable Kafka kafka() {
    return flags.kafka.isOn() ? own(new Kafka(flags.kafka, meters)) : null;
  }

  /** Starts every protocol of ingestion. */
  RowSinks ingestInto(RowDestination destination) throws IOException {
    Ingestion ingestion =
        own(new Ingestion(flags.ingest, destination, flags.memory.bytes(), meters));
    ingestion.start(routes);
    return ingestion.sinks();
  }

  /**
   * Starts the queries and the delete routes, with the memory that {@code takenBytes} and ingestion
   * leave.
   */
  Selection selectFrom(
      LogSource source, Deletions deletions, Views views, long takenBytes, Path spillFolder) {
    long budget = flags.memory.bytes();
    long memory = budget - takenBytes - Ingestion.memoryShare(budget);
    selection = own(new Selection(flags.search, source, memory, spillFolder, meters));
    selection.addTo(routes);
    new LokiApi(
            selection,
            source instanceof LogSource.Local ? flags.storage.retention() : Duration.ZERO)
        .addTo(routes);
    SqlRoutes sql = new SqlRoutes(selection, views);
    sql.addTo(routes);
    new McpRoute(selection, sql::select).addTo(routes);
    new DeleteRoutes(flags.delete, deletions, selection.searches()).addTo(routes);
    return selection;
  }

  Selection selection() {
    return requireNonNull(selection);
  }

  /** Closes the latest first, and returns whether all went well. */
  boolean close() {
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
}
