package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cluster.wire.NodeDisks;
import dev.cordwood.server.cluster.wire.NodeStatus;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.metrics.TenantMeters;
import dev.cordwood.server.pages.StatusSource;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The status page of a gateway: its own writes, and the disks of the nodes that are up, added
 * together.
 */
public record ClusterStatus(Gateway gateway, TenantMeters tenants) implements StatusSource {
  @Override
  public Written written(Tenant tenant) {
    return new Written(tenants.rowsStored(tenant), tenants.bytesStored(tenant));
  }

  @Override
  public Disks disks() {
    List<Report> reports = FanOut.all(gateway.nodes(), ClusterStatus::ask);
    List<NodeDisks> nodes = reports.stream().map(Report::disks).filter(Objects::nonNull).toList();
    Map<String, NodeDisks.Day> days = new TreeMap<>();
    nodes.forEach(
        node -> node.days().forEach(day -> days.merge(day.date(), day, NodeDisks.Day::plus)));
    return new Disks(
        // Writes go round a full node, and Kafka takes them whatever the nodes can.
        !gateway.writesToKafka()
            && !nodes.isEmpty()
            && nodes.stream().allMatch(NodeDisks::readOnly),
        nodes.stream().mapToLong(NodeDisks::freeBytes).sum(),
        nodes.stream().mapToLong(NodeDisks::totalBytes).sum(),
        nodes.stream().mapToLong(NodeDisks::unflushedRows).sum(),
        days.values().stream().map(NodeDisks.Day::toStats).toList(),
        reports.stream().map(Report::state).toList());
  }

  private record Report(NodeState state, @Nullable NodeDisks disks) {}

  private static Report ask(Node node) throws InterruptedException {
    NodeDisks disks;
    try {
      disks = node.isUp() ? node.call(Wire.DISKS, Map.of(), NodeDisks.class) : null;
    } catch (NodeException _) {
      // It has gone since the last probe.
      disks = null;
    }
    return new Report(new NodeState(node.name, condition(node.status(), disks)), disks);
  }

  private static Condition condition(@Nullable NodeStatus status, @Nullable NodeDisks disks) {
    if (disks == null) {
      return Condition.DOWN;
    }
    if (disks.readOnly()) {
      return Condition.READ_ONLY;
    }
    return (status != null && status.isBehind()) ? Condition.BEHIND : Condition.UP;
  }
}
