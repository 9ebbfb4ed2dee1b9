package dev.cordwood.server.cluster.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.cli.Secret;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.server.delete.Deletions;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Delete tasks that run on every node under one id. */
record ClusterDeletions(Topology topology, @Nullable Topic topic, Secret key) implements Deletions {
  @Override
  public void start(DeleteTask task) {
    // Better that no node starts than only some.
    var _ = active();
    tellAll(Wire.RUN_DELETE, task);
  }

  @Override
  public void stop(DeleteTask task) {
    tellAll(Wire.STOP_DELETE, task);
  }

  private void tellAll(String path, DeleteTask task) {
    var _ =
        FanOut.all(
            topology.nodes(),
            node ->
                node.call(
                    keyed(path),
                    UnaryOperator.identity(),
                    Wire.json(task),
                    InputStream::readAllBytes));
  }

  /** A task is active until every node has finished it. */
  @Override
  public List<Active> active() {
    Expectations expectations = new Expectations(topology, topic);
    Map<String, Active> byId = new TreeMap<>();
    for (List<Active> tasks : FanOut.all(topology.nodes(), node -> activeOn(node, expectations))) {
      tasks.forEach(
          each ->
              byId.merge(
                  each.task().id(), each, (one, other) -> one.failure() != null ? one : other));
    }
    return List.copyOf(byId.values());
  }

  private String keyed(String path) {
    return key.isSet() ? path + "?authKey=" + URLEncoder.encode(key.reveal(), UTF_8) : path;
  }

  private List<Active> activeOn(Node node, Expectations expectations)
      throws NodeException, InterruptedException {
    return Stream.of(node.call(keyed(Wire.DELETES), expectations.of(node, true), Active[].class))
        .map(
            each ->
                each.failure() == null
                    ? each
                    : new Active(each.task(), "on " + node.name + ": " + each.failure()))
        .toList();
  }
}
