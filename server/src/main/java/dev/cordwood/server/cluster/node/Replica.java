package dev.cordwood.server.cluster.node;

import dev.cordwood.server.cluster.wire.Expectation;
import dev.cordwood.server.cluster.wire.PartitionRange;
import dev.cordwood.server.http.HttpError;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A node's place in the topics that it reads. */
public interface Replica {
  /** A node that reads none. */
  Replica NONE =
      new Replica() {
        @Override
        public @Nullable String await(Expectation expected) {
          if (expected.isCopy()) {
            throw new HttpError(
                400,
                "the gateway takes it for a copy of a shard in Kafka, but it has no -kafka.brokers");
          }
          return null;
        }

        @Override
        public @Nullable PartitionRange partitions() {
          return null;
        }

        @Override
        public boolean isFedByTopic() {
          return false;
        }

        @Override
        public boolean isBehind() {
          return false;
        }

        @Override
        public Map<String, Long> positions() {
          return Map.of();
        }
      };

  /**
   * Waits until the node has what a gateway expects, and returns null; or else what it lacks.
   *
   * @throws HttpError if it is not the node that the gateway takes it for
   */
  @Nullable String await(Expectation expected);

  @Nullable PartitionRange partitions();

  /** Whether gateways' rows must come through Kafka, so that every copy gets them. */
  boolean isFedByTopic();

  boolean isBehind();

  /** Its marks in the topic that gateways write. */
  Map<String, Long> positions();

  /** Like {@link #await}, but it refuses the request of a node that is behind. */
  default void require(Expectation expected) {
    String lack = await(expected);
    if (lack != null) {
      throw new HttpError(503, lack);
    }
  }
}
