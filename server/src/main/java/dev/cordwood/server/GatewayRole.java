package dev.cordwood.server;

import dev.cordwood.server.cluster.gateway.ClusterStatus;
import dev.cordwood.server.cluster.gateway.Gateway;
import dev.cordwood.server.cluster.node.NodeRoutes;
import dev.cordwood.server.kafka.Kafka;
import dev.cordwood.server.metrics.Metrics;
import dev.cordwood.server.pages.StatusRoute;
import java.io.IOException;
import java.nio.file.Path;

/** A server without data, in front of storage nodes. */
final class GatewayRole implements Role {
  private final Gateway gateway;

  GatewayRole(Wiring wiring) throws IOException {
    ServerFlags flags = wiring.flags;
    Kafka kafka = wiring.kafka();
    long onTheWay = flags.memory.bytes() / 8;
    gateway =
        wiring.own(
            new Gateway(
                flags.gateway,
                kafka == null ? null : kafka.topic(),
                flags.access.takesInserts(),
                onTheWay,
                wiring.meters));
    gateway.addTo(wiring.routes);
    NodeRoutes.refuseAll(wiring.routes);
    wiring.own(new Metrics(wiring.meters, wiring.settings)).addTo(wiring.routes);
    new StatusRoute(new ClusterStatus(gateway, wiring.tenants)).addTo(wiring.routes);
    var _ =
        wiring.ingestInto(
            gateway.through(
                batch -> gateway.append(batch).thenRun(() -> wiring.tenants.stored(batch))));
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));
    var _ =
        wiring.selectFrom(
            gateway.source(),
            gateway.deletions(flags.access.deleteKey()),
            gateway.views(),
            onTheWay,
            scratch);
  }

  @Override
  public String describe() {
    return "is a gateway to " + gateway.describe();
  }
}
