package dev.cordwood.server.cluster.gateway;

import dev.cordwood.server.cluster.wire.Expectation;
import dev.cordwood.server.cluster.wire.NodeStatus;
import dev.cordwood.server.cluster.wire.PartitionRange;
import dev.cordwood.server.http.HttpError;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the nodes must be, and must have, for one request that reads them. */
final class Expectations {
  /** How long a copy may take to catch up: while another could answer, and when none is left. */
  private static final Duration BRIEFLY = Duration.ofSeconds(1);

  private static final Duration AT_LENGTH = Duration.ofSeconds(10);

  private final Topology topology;
  private final boolean copies;
  private final Topic.@Nullable Ends ends;
  private final Map<Node, NodeStatus> statuses = new HashMap<>();

  /** Throws an HttpError if the nodes, as they were last heard, would double rows or miss them. */
  Expectations(Topology topology, @Nullable Topic topic) {
    this.topology = topology;
    this.copies = topic != null || topology.isGrouped();
    this.ends = topic == null ? null : topic.ends();
    for (Node node : topology.nodes()) {
      NodeStatus status = node.status();
      if (status != null) {
        statuses.put(node, status);
      }
    }
    checkDistinct();
    checkPartitions(ends == null ? Integer.MAX_VALUE : ends.partitions());
  }

  Expectation of(Node node, boolean isLastHope) {
    PartitionRange partitions = partitionsOf(node);
    Map<String, Long> positions =
        partitions == null ? Map.of() : ends != null ? ends.within(partitions) : furthestCopy(node);
    return new Expectation(
        copies, partitions, positions, (isLastHope ? AT_LENGTH : BRIEFLY).toMillis());
  }

  private @Nullable PartitionRange partitionsOf(Node node) {
    NodeStatus status = statuses.get(node);
    return status == null ? null : status.partitions();
  }

  /** Without word from Kafka, a copy must at least have what another has. */
  private Map<String, Long> furthestCopy(Node of) {
    Map<String, Long> positions = new HashMap<>();
    statuses.forEach(
        (node, status) -> {
          if (node.shard == of.shard) {
            status
                .positions()
                .forEach((source, position) -> positions.merge(source, position, Math::max));
          }
        });
    return positions;
  }

  private void checkDistinct() {
    Map<String, Node> byProcess = new HashMap<>();
    statuses.forEach(
        (node, status) -> {
          Node twin = node.isUp() ? byProcess.put(status.process(), node) : null;
          if (twin != null) {
            throw wrong("-storageNode names one node twice, as %s and as %s", twin.name, node.name);
          }
        });
  }

  /** Copies must read the same partitions, and the shards each partition once. */
  private void checkPartitions(int existing) {
    record Share(Node node, PartitionRange partitions) {}
    Map<Integer, Share> byShard = new HashMap<>();
    for (Node node : topology.nodes()) {
      PartitionRange own = partitionsOf(node);
      if (own != null && node.isUp()) {
        Share share = new Share(node, own.within(existing));
        Share copy = byShard.computeIfAbsent(node.shard, _ -> share);
        if (!copy.partitions.equals(share.partitions)) {
          throw wrong(
              "%s and %s have the same place in their groups, but other -kafka.partitions",
              copy.node.name, node.name);
        }
      }
    }
    boolean allHeard = byShard.size() == topology.shards();
    Share before = null;
    for (Share share :
        byShard.values().stream()
            .filter(each -> !each.partitions.hasNone())
            .sorted(Comparator.comparingInt(each -> each.partitions.first()))
            .toList()) {
      long next = before == null ? 0 : before.partitions.last() + 1L;
      if (before != null && share.partitions.first() < next) {
        throw wrong(
            "%s and %s both read partition %d; give each its own -kafka.partitions, or put them in different groups",
            before.node.name, share.node.name, share.partitions.first());
      } else if (allHeard && share.partitions.first() > next) {
        throw unread(next);
      }
      before = share;
    }
    long covered = before == null ? 0 : before.partitions.last() + 1L;
    if (allHeard && ends != null && covered < existing) {
      throw unread(covered);
    }
  }

  private static HttpError unread(long partition) {
    return wrong("no node of -storageNode has partition %d among its -kafka.partitions", partition);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static HttpError wrong(String format, Object... arguments) {
    return new HttpError(502, format.formatted(arguments));
  }
}
