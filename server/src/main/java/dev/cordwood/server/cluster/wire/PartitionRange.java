package dev.cordwood.server.cluster.wire;

/** The partitions of Kafka's topics that a node reads, both ends included. */
public record PartitionRange(int first, int last) {
  public static final PartitionRange ALL = new PartitionRange(0, Integer.MAX_VALUE);

  public boolean contains(int partition) {
    return partition >= first && partition <= last;
  }

  /** Those that exist in a topic of so many, of which there may be none. */
  public PartitionRange within(int partitions) {
    return first >= partitions
        ? new PartitionRange(partitions, partitions - 1)
        : new PartitionRange(first, Math.min(last, partitions - 1));
  }

  public boolean hasNone() {
    return first > last;
  }

  @Override
  public String toString() {
    return first == last
        ? Integer.toString(first)
        : first + "-" + (last == Integer.MAX_VALUE ? "" : last);
  }
}
