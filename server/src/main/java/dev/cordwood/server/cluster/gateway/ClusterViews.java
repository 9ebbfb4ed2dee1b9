package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cluster.wire.ViewsRequest;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.sql.View;
import dev.cordwood.server.sql.Views;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import java.util.stream.Stream;

/** Views that every node keeps. A change needs them all, so any one can tell the views. */
record ClusterViews(Topology topology) implements Views {
  @Override
  public List<View> of(Tenant tenant) {
    // A node that has just joined has none, so all that are up are asked.
    List<Node> up = topology.nodes().stream().filter(Node::isUp).toList();
    return ask(up.isEmpty() ? topology.nodes() : up, tenant, List.of());
  }

  @Override
  public void store(Tenant tenant, List<View> changes) {
    // Better that no node changes than only some.
    var _ = ask(topology.nodes(), tenant, List.of());
    var _ = ask(topology.nodes(), tenant, changes);
  }

  private static List<View> ask(List<Node> nodes, Tenant tenant, List<View> changes) {
    ViewsRequest request = new ViewsRequest(tenant.pack(), changes);
    return FanOut.all(nodes, node -> node.call(Wire.VIEWS, request, View[].class)).stream()
        .flatMap(Stream::of)
        .toList();
  }
}
