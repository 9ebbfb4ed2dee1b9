package dev.cordwood.server.kafka;

import dev.cordwood.server.cluster.gateway.Topic;
import dev.cordwood.server.cluster.wire.PartitionRange;
import java.util.HashMap;
import java.util.Map;

/**
 * What is known of a topic.
 *
 * @param id tells it from an earlier topic of its name, whose offsets meant other records
 * @param ends for each partition, an offset that its records have reached
 */
record TopicView(String name, String id, Map<Integer, Long> ends) implements Topic.Ends {
  TopicView {
    ends = Map.copyOf(ends);
  }

  /** What the sources of all the topic's marks start with. This spelling is stored. */
  static String sourcePrefix(String name) {
    return "kafka/" + name + "/";
  }

  static int partitionOf(String source) {
    return Integer.parseInt(source.substring(source.lastIndexOf('/') + 1));
  }

  String source(int partition) {
    return sourcePrefix(name) + id + "/" + partition;
  }

  @Override
  public int partitions() {
    return ends.size();
  }

  @Override
  public Map<String, Long> within(PartitionRange range) {
    Map<String, Long> positions = new HashMap<>();
    ends.forEach(
        (partition, end) -> {
          if (range.contains(partition) && end > 0) {
            positions.put(source(partition), end);
          }
        });
    return positions;
  }

  TopicView advanced(Map<Integer, Long> reached) {
    Map<Integer, Long> merged = new HashMap<>(ends);
    reached.forEach((partition, end) -> merged.merge(partition, end, Math::max));
    return new TopicView(name, id, merged);
  }
}
