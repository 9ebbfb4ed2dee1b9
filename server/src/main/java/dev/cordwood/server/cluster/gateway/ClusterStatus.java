package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cluster.wire.NodeDisks;
import dev.cordwood.server.metrics.TenantMeters;
import dev.cordwood.server.pages.StatusSource;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
    List<NodeDisks> nodes = gateway.disks();
    Map<String, NodeDisks.Day> days = new TreeMap<>();
    nodes.forEach(
        node -> node.days().forEach(day -> days.merge(day.date(), day, NodeDisks.Day::plus)));
    return new Disks(
        nodes.stream().anyMatch(NodeDisks::readOnly),
        nodes.stream().mapToLong(NodeDisks::freeBytes).sum(),
        nodes.stream().mapToLong(NodeDisks::totalBytes).sum(),
        nodes.stream().mapToLong(NodeDisks::unflushedRows).sum(),
        days.values().stream().map(NodeDisks.Day::toStats).toList());
  }
}
