package dev.cordwood.server.cluster.wire;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a gateway asks each node every second.
 *
 * @param process random for each process, which shows a node that is listed under two names
 * @param whyNoWrites empty if it takes rows
 * @param earliest with {@code latest}, the times that it accepts now
 * @param partitions those that it reads from Kafka, if any
 * @param isBehind whether it lags its topics by more than a few seconds
 * @param positions its marks in the topic that gateways write
 */
public record NodeStatus(
    String process,
    String whyNoWrites,
    long earliest,
    long latest,
    @Nullable PartitionRange partitions,
    boolean isBehind,
    Map<String, Long> positions) {
  public NodeStatus {
    requireNonNull(process, "process");
    requireNonNull(whyNoWrites, "whyNoWrites");
    positions = Map.copyOf(positions);
  }
}
