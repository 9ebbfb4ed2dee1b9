package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.storage.block.TimeRange;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The nodes by shard, and a thread for each that watches it. Without groups each node is a shard;
 * with groups, the nodes at the same place in each are copies of one.
 */
final class Topology implements AutoCloseable {
  private static final Pattern GROUPED = Pattern.compile("([\\w-]+)/(.+)");
  private static final Duration WHILE_UP = Duration.ofSeconds(1);
  private static final Duration WHILE_DOWN = Duration.ofMillis(200);
  private static final Duration FIRST_PROBES = Duration.ofSeconds(2);

  private final List<Node> nodes = new ArrayList<>();
  private final List<Thread> watchers = new ArrayList<>();
  private final int shards;
  private final boolean grouped;

  /** Throws a StartException if the flags are wrong. */
  Topology(GatewayFlags flags, MeterRegistry meters) {
    List<String> groups = new ArrayList<>();
    List<String> addresses = new ArrayList<>();
    for (String item : flags.nodes) {
      if (item.contains("://")) {
        throw new StartException("-storageNode takes no scheme; use -storageNode.tls for HTTPS");
      }
      Matcher parts = GROUPED.matcher(item);
      groups.add(parts.matches() ? parts.group(1) : "");
      addresses.add(parts.matches() ? parts.group(2) : item);
    }
    grouped = !groups.getFirst().isEmpty();
    shards = Collections.frequency(groups, groups.getFirst());
    for (int at = 0; at < addresses.size(); at++) {
      String address = addresses.get(at);
      if (groups.get(at).isEmpty() == grouped) {
        throw new StartException("-storageNode must give a group to every node, or to none");
      } else if (Collections.frequency(groups, groups.get(at)) != shards) {
        throw new StartException("the groups of -storageNode must have the same number of nodes");
      } else if (addresses.indexOf(address) < at) {
        throw new StartException("-storageNode names " + address + " twice");
      }
      int shard = Collections.frequency(groups.subList(0, at), groups.get(at));
      nodes.add(new Node(address, shard, new Endpoint(address, flags, at), meters));
    }
  }

  /** Waits a moment for the first word of each node. {@code onProbe} runs after every probe. */
  void watch(Runnable onProbe) {
    CountDownLatch probed = new CountDownLatch(nodes.size());
    for (Node node : nodes) {
      watchers.add(
          Thread.startVirtualThread(
              () -> {
                try {
                  for (boolean first = true; ; first = false) {
                    node.probe();
                    onProbe.run();
                    if (first) {
                      probed.countDown();
                    }
                    // A node that a request finds down is asked again soon.
                    long pauses = WHILE_UP.dividedBy(WHILE_DOWN);
                    do {
                      Thread.sleep(WHILE_DOWN);
                    } while (node.isUp() && --pauses > 0);
                  }
                } catch (InterruptedException _) {
                  // The gateway is stopping.
                }
              }));
    }
    try {
      var _ = probed.await(FIRST_PROBES.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  List<Node> nodes() {
    return nodes;
  }

  int shards() {
    return shards;
  }

  boolean isGrouped() {
    return grouped;
  }

  /** The nodes that have the shard at this index, the best for a query first. */
  List<Node> copies(int shard) {
    record Ranked(Node node, int rank) {}
    return nodes.stream()
        .filter(node -> node.shard == shard)
        .map(node -> new Ranked(node, node.rank()))
        .sorted(Comparator.comparingInt(Ranked::rank))
        .map(Ranked::node)
        .toList();
  }

  /** The times that every node accepts; all, until one has been heard. */
  TimeRange acceptedTimes() {
    TimeRange times = null;
    for (Node node : nodes) {
      TimeRange own = node.acceptedTimes();
      if (own != null) {
        times = times == null ? own : times.intersect(own);
      }
    }
    return times == null ? new TimeRange(Long.MIN_VALUE + 1, Long.MAX_VALUE) : times;
  }

  @Override
  public void close() {
    watchers.forEach(Thread::interrupt);
    nodes.forEach(Node::close);
  }
}
