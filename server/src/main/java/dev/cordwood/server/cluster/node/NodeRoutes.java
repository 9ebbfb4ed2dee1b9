package dev.cordwood.server.cluster.node;

import dev.cordwood.server.access.AccessFlags;
import dev.cordwood.server.cluster.wire.Expectation;
import dev.cordwood.server.cluster.wire.NodeDisks;
import dev.cordwood.server.cluster.wire.NodeStatus;
import dev.cordwood.server.cluster.wire.ViewsRequest;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.server.delete.Deletions;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Handler;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.sql.Views;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** All that a gateway can ask of this node. Each route takes the right admin. */
public final class NodeRoutes {
  private final NodeFlags flags;
  private final Storage storage;
  private final Replica replica;
  private final String process = Long.toHexString(ThreadLocalRandom.current().nextLong());

  public NodeRoutes(NodeFlags flags, Storage storage, Replica replica) {
    this.flags = flags;
    this.storage = storage;
    this.replica = replica;
  }

  public void addTo(
      Routes routes,
      AccessFlags access,
      RowSinks sinks,
      Selection selection,
      Deletions deletions,
      Views views) {
    String noWrites =
        !access.takesInserts()
            ? "-insert.disable has turned off ingestion"
            : flags.withoutInserts
                ? "-internalinsert.disable has turned off " + Wire.INSERT
                : replica.isFedByTopic()
                    ? "it takes rows only from Kafka; give the gateway -kafka.topic"
                    : "";
    add(routes, Wire.STATUS, "", exchange -> status(exchange, noWrites));
    add(
        routes,
        Wire.INSERT,
        noWrites,
        new NodeInserts(storage, sinks, flags.mostRequestBytes)::insert);

    String noReads =
        !access.takesSelects()
            ? "-select.disable has turned off queries"
            : flags.withoutSelects
                ? "-internalselect.disable has turned off /internal/select/*"
                : "";
    NodeReads reads = new NodeReads(storage, replica, selection);
    add(routes, Wire.QUERY, noReads, reads::query);
    add(routes, Wire.TAIL, noReads, reads::tail);
    add(routes, Wire.TENANTS, noReads, reads::tenants);
    add(routes, Wire.VIEWS, noReads, exchange -> keepViews(exchange, views));
    add(routes, Wire.DISKS, "", this::disks);

    String noDeletes =
        flags.takesDeletes
            ? ""
            : "/internal/delete/* is turned off; start the node with -internaldelete.enable";
    add(routes, Wire.RUN_DELETE, noDeletes, exchange -> deletions.start(taskIn(exchange)));
    add(routes, Wire.STOP_DELETE, noDeletes, exchange -> deletions.stop(taskIn(exchange)));
    add(routes, Wire.DELETES, noDeletes, exchange -> listDeletes(exchange, deletions));
  }

  /** For a gateway, which must not be mistaken for a node. */
  public static void refuseAll(Routes routes) {
    for (String path :
        List.of("/internal/storage/*", Wire.INSERT, "/internal/select/*", "/internal/delete/*")) {
      add(
          routes,
          path,
          "this server is a gateway, and -storageNode must name storage nodes",
          _ -> {});
    }
  }

  private static void add(Routes routes, String path, String whyNot, Handler handler) {
    Handler refusal =
        _ -> {
          throw new HttpError(400, whyNot);
        };
    routes.add(Access.ADMIN, Routes.POST, whyNot.isEmpty() ? handler : refusal, path);
  }

  private void status(Exchange exchange, String noWrites) throws IOException {
    Expectation expected = Wire.read(exchange, Expectation.class);
    if (expected.patienceMillis() > 0) {
      replica.require(expected);
    }
    TimeRange times = storage.widestAcceptedTimes();
    String why = (noWrites.isEmpty() && storage.isReadOnly()) ? "its disk is full" : noWrites;
    Wire.reply(
        exchange,
        new NodeStatus(
            process,
            why,
            times.min(),
            times.max(),
            replica.partitions(),
            replica.isBehind(),
            replica.positions()));
  }

  private void disks(Exchange exchange) throws IOException {
    Wire.checkVersion(exchange);
    Wire.reply(exchange, NodeDisks.of(storage.stats()));
  }

  private static void keepViews(Exchange exchange, Views views) throws IOException {
    ViewsRequest request = Wire.read(exchange, ViewsRequest.class);
    Tenant tenant = exchange.tenants().require(Tenant.unpack(request.tenant()));
    if (!request.changes().isEmpty()) {
      views.store(tenant, request.changes());
    }
    Wire.reply(exchange, views.of(tenant));
  }

  private static DeleteTask taskIn(Exchange exchange) throws IOException {
    DeleteTask task = Wire.read(exchange, DeleteTask.class);
    exchange.tenants().require(Tenant.unpack(task.tenant()));
    return task;
  }

  private void listDeletes(Exchange exchange, Deletions deletions) throws IOException {
    replica.require(Wire.read(exchange, Expectation.class));
    Wire.reply(
        exchange,
        deletions.active().stream()
            .filter(each -> exchange.tenants().includes(Tenant.unpack(each.task().tenant())))
            .toList());
  }
}
