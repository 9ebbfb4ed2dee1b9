package dev.cordwood.server.cluster.wire;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway takes a node for. A node that is something else refuses, since its answer would
 * double rows or miss them.
 *
 * @param isCopy whether the node must be one that reads from Kafka
 * @param partitions those that it last said it reads
 * @param positions the marks that it must have reached, by source
 * @param patienceMillis how long it may wait for them
 */
public record Expectation(
    boolean isCopy,
    @Nullable PartitionRange partitions,
    Map<String, Long> positions,
    long patienceMillis) {
  public static final Expectation NONE = new Expectation(false, null, Map.of(), 0);

  public Expectation {
    positions = Map.copyOf(positions);
  }
}
