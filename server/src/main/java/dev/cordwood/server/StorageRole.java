package dev.cordwood.server;

import dev.cordwood.server.admin.PartitionRoutes;
import dev.cordwood.server.admin.StorageRoutes;
import dev.cordwood.server.cluster.gateway.AnnouncedDeletions;
import dev.cordwood.server.cluster.gateway.Topic;
import dev.cordwood.server.cluster.node.NodeRoutes;
import dev.cordwood.server.cluster.node.Replica;
import dev.cordwood.server.delete.DeleteTasks;
import dev.cordwood.server.delete.Deletions;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.kafka.Kafka;
import dev.cordwood.server.metrics.Metrics;
import dev.cordwood.server.pages.LocalStatus;
import dev.cordwood.server.pages.StatusRoute;
import dev.cordwood.server.select.LogSource;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.sql.StoredViews;
import dev.cordwood.server.sql.Views;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageOptions;
import dev.cordwood.storage.StorageStats;
import java.io.IOException;
import java.nio.file.Path;

/** A server with a data folder: a single node, which gateways can use as it is. */
final class StorageRole implements Role {
  final Storage storage;
  private final Path folder;

  StorageRole(Wiring wiring, StorageOptions options) throws IOException {
    ServerFlags flags = wiring.flags;
    Routes routes = wiring.routes;
    folder = flags.storage.path();
    Kafka kafka = wiring.kafka();
    storage = wiring.own(Storage.open(folder, options));
    wiring
        .own(new Metrics(wiring.meters, wiring.settings).with(storage, folder, wiring.tenants))
        .addTo(routes);
    new StatusRoute(new LocalStatus(storage, wiring.tenants)).addTo(routes);
    new PartitionRoutes(storage, flags.storage.snapshotAge()).addTo(routes);
    new StorageRoutes(storage).addTo(routes);

    // Rows that went straight into one copy would be missing from the others.
    Topic topic = kafka == null ? null : kafka.topic();
    RowDestination own = RowDestination.of(storage);
    RowSinks sinks = wiring.ingestInto(topic == null ? own : own.through(topic::append));
    DeleteTasks tasks = wiring.own(new DeleteTasks(storage));
    Deletions deletions = topic == null ? tasks : new AnnouncedDeletions(topic, tasks);
    Views views = new StoredViews(storage);
    Selection selection =
        wiring.selectFrom(
            new LogSource.Local(storage), deletions, views, options.memoryInUse(), folder);
    Replica replica =
        kafka == null ? Replica.NONE : wiring.own(kafka.follow(storage, sinks, tasks)).replica();
    new NodeRoutes(flags.node, storage, replica)
        .addTo(routes, flags.access, sinks, selection, tasks, views);
  }

  @Override
  public String describe() {
    StorageStats stats = storage.stats();
    long rows =
        stats.memtableRows() + stats.days().stream().mapToLong(StorageStats.Day::rows).sum();
    return "has %d logs in %s".formatted(rows, folder.toAbsolutePath());
  }
}
