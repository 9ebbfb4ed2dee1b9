package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNull;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cluster.node.Replica;
import dev.cordwood.server.cluster.wire.Expectation;
import dev.cordwood.server.cluster.wire.PartitionRange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.Mark;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How far a node has read its partitions, by the marks that are stored with its rows. */
final class Progress implements Replica {
  private static final Logger LOG = System.getLogger(Progress.class.getName());
  private static final Duration TOLERATED_LAG = Duration.ofSeconds(10);

  private final PartitionRange partitions;
  private final String topic;
  private final List<TopicWatch> watches;
  private final Storage storage;
  private final MeterRegistry meters;

  /** Why a partition cannot be read any further, by source. */
  private final Map<String, String> halts = new ConcurrentSkipListMap<>();

  private volatile Map<String, Long> marks;

  // The ends that the topics had at some time, and that time. They are renewed once they are
  // reached.
  private Map<String, Long> goal = Map.of();
  private volatile long goalSetAt = System.nanoTime();

  /** Throws a StartException if the storage has rows of other partitions. */
  Progress(KafkaFlags flags, List<TopicWatch> watches, Storage storage, MeterRegistry meters) {
    this.partitions = flags.partitions();
    this.topic = flags.topic;
    this.watches = watches;
    this.storage = storage;
    this.meters = meters;
    this.marks = stored(storage);
    for (TopicWatch watch : watches) {
      for (String source : marksOf(watch.name).keySet()) {
        if (!partitions.contains(TopicView.partitionOf(source))) {
          throw new StartException(
              "this folder has rows of partition %d of %s, which is not in -kafka.partitions=%s and would be counted twice"
                  .formatted(TopicView.partitionOf(source), watch.name, partitions));
        }
      }
    }
    Gauge.builder("cordwood.kafka.lag.seconds", () -> lag().toMillis() / 1e3)
        .description("How long ago the topics ended where this node has not got to yet")
        .register(meters);
    Gauge.builder("cordwood.kafka.halted.partitions", halts::size)
        .description("Partitions that cannot be read any further")
        .register(meters);
  }

  private static Map<String, Long> stored(Storage storage) {
    return storage.marks().stream()
        .filter(Mark::isLasting)
        .collect(Collectors.toMap(Mark::source, Mark::position));
  }

  private Map<String, Long> marksOf(String name) {
    Map<String, Long> own = new HashMap<>(marks);
    own.keySet().removeIf(source -> !source.startsWith(TopicView.sourcePrefix(name)));
    return own;
  }

  /** The offset to read next, if the partition has been read before. */
  @Nullable Long markOf(String source) {
    return marks.get(source);
  }

  /** Says so if the partition's first record is next because its topic has been created anew. */
  void checkTopic(TopicView view, int partition) {
    if (markOf(view.source(partition)) == null
        && marksOf(view.name()).keySet().stream()
            .anyMatch(source -> TopicView.partitionOf(source) == partition)) {
      LOG.log(
          Level.ERROR,
          "the topic %s has been deleted and created again; whatever this node had not read of the old partition %d is lost"
              .formatted(view.name(), partition));
    }
  }

  /** Makes a partition's lag a metric. */
  void measure(TopicWatch watch, int partition) {
    Supplier<Number> lag =
        () -> {
          TopicView view = requireNonNull(watch.latest());
          return Math.max(
              0,
              view.ends().getOrDefault(partition, 0L)
                  - marks.getOrDefault(view.source(partition), 0L));
        };
    Gauge.builder("cordwood.kafka.lag.records", lag)
        .description("Records that this node has yet to store")
        .tags("topic", watch.name, "partition", Integer.toString(partition))
        .register(meters);
  }

  /** Reads the marks anew. */
  synchronized void refresh() {
    marks = stored(storage);
    if (shortfall(goal) == 0) {
      goal = new HashMap<>();
      watches.stream()
          .map(TopicWatch::latest)
          .filter(Objects::nonNull)
          .forEach(view -> goal.putAll(view.within(partitions)));
      goalSetAt = System.nanoTime();
    }
    notifyAll();
  }

  /** Forgets what was wanted of partitions that are no longer this node's to read. */
  synchronized void restart(Collection<String> sources) {
    halts.clear();
    goal = new HashMap<>(goal);
    goal.keySet().retainAll(sources);
  }

  void halt(String source, String reason) {
    if (halts.put(source, reason) == null) {
      LOG.log(Level.ERROR, reason);
    }
  }

  boolean isHalted(String source) {
    return halts.containsKey(source);
  }

  private long shortfall(Map<String, Long> wanted) {
    return wanted.entrySet().stream()
        .mapToLong(each -> Math.max(0, each.getValue() - marks.getOrDefault(each.getKey(), 0L)))
        .sum();
  }

  private synchronized Duration lag() {
    return shortfall(goal) == 0 ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - goalSetAt);
  }

  @Override
  public synchronized @Nullable String await(Expectation expected) {
    if ((expected.isCopy() || expected.partitions() != null)
        && !partitions.equals(expected.partitions())) {
      throw new HttpError(503, "the gateway has yet to hear which partitions it reads");

    } else if (!expected.positions().keySet().stream()
        .allMatch(source -> source.startsWith(TopicView.sourcePrefix(topic)))) {
      throw new HttpError(400, "its -kafka.topic is not the gateway's");
    }
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(expected.patienceMillis());
    try {
      while (halts.isEmpty()
          && shortfall(expected.positions()) > 0
          && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
    long behind = shortfall(expected.positions());
    return halts.values().stream()
        .findFirst()
        .orElse(behind == 0 ? null : "it is " + behind + " records behind Kafka");
  }

  @Override
  public PartitionRange partitions() {
    return partitions;
  }

  @Override
  public boolean isFedByTopic() {
    return !topic.isEmpty();
  }

  @Override
  public boolean isBehind() {
    return !halts.isEmpty() || lag().compareTo(TOLERATED_LAG) > 0;
  }

  @Override
  public Map<String, Long> positions() {
    return marksOf(topic);
  }
}
