package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** Asks Kafka every second which partitions a topic has and where they end. */
final class TopicWatch implements AutoCloseable {
  private static final Logger LOG = System.getLogger(TopicWatch.class.getName());
  private static final Duration PERIOD = Duration.ofSeconds(1);
  private static final int PATIENCE_MILLIS = 5000;
  private static final int QUERY_PATIENCE_MILLIS = 1000;

  final String name;
  private final Admin admin;
  private final Thread thread = Thread.ofVirtual().name("kafka-watch").unstarted(this::watch);
  private volatile @Nullable TopicView view;
  private volatile @Nullable String failure;

  private TopicWatch(Admin admin, String name) {
    this.admin = admin;
    this.name = name;
  }

  static TopicWatch start(Admin admin, String name, MeterRegistry meters) {
    TopicWatch watch = new TopicWatch(admin, name);
    Gauge.builder(
            "cordwood.kafka.reachable", () -> (watch.view != null && watch.failure == null) ? 1 : 0)
        .description("Whether Kafka answers for a topic")
        .tag("topic", name)
        .register(meters);
    watch.thread.start();
    return watch;
  }

  /** Null until Kafka has answered once. */
  @Nullable TopicView latest() {
    return view;
  }

  /** Why Kafka did not answer last time, if it did not. */
  @Nullable String failure() {
    return failure;
  }

  /** The ends as of this call, or the last that are known while Kafka does not answer. */
  @Nullable TopicView fresh() {
    if (failure == null) {
      try {
        TopicView known = view;
        readEnds(known != null ? known : describe(QUERY_PATIENCE_MILLIS), QUERY_PATIENCE_MILLIS);
      } catch (ExecutionException e) {
        failed(e);
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
      }
    }
    return view;
  }

  /** Takes note of a record that Kafka has acknowledged. */
  synchronized void reached(int partition, long end) {
    if (view != null) {
      view = view.advanced(Map.of(partition, end));
    }
  }

  private void watch() {
    try {
      for (; ; Thread.sleep(PERIOD)) {
        try {
          readEnds(describe(PATIENCE_MILLIS), PATIENCE_MILLIS);
          if (failure != null) {
            LOG.log(Level.INFO, "Kafka answers for the topic " + name + " again");
          }
          failure = null;
        } catch (ExecutionException | KafkaException e) {
          failed(e);
        }
      }
    } catch (InterruptedException _) {
      // The server is stopping.
    }
  }

  private void failed(Exception cause) {
    String reason =
        cause.getCause() instanceof UnknownTopicOrPartitionException
            ? "it does not exist; create it, with a few partitions for each node of a group"
            : ClientSettings.describe(cause);
    if (failure == null) {
      LOG.log(Level.ERROR, "cannot use Kafka's topic " + name + ": " + reason);
    }
    failure = reason;
  }

  private TopicView describe(int millis) throws ExecutionException, InterruptedException {
    TopicDescription topic =
        requireNonNull(
            admin
                .describeTopics(List.of(name), new DescribeTopicsOptions().timeoutMs(millis))
                .allTopicNames()
                .get()
                .get(name));
    Map<Integer, Long> starts = new HashMap<>();
    topic.partitions().forEach(partition -> starts.put(partition.partition(), 0L));
    return new TopicView(name, topic.topicId().toString(), starts);
  }

  /** It keeps what the partitions that have a leader say, and then fails if one has none. */
  private void readEnds(TopicView topic, int millis)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    topic
        .ends()
        .keySet()
        .forEach(partition -> wanted.put(new TopicPartition(name, partition), OffsetSpec.latest()));
    ListOffsetsResult result =
        admin.listOffsets(
            wanted, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED).timeoutMs(millis));
    Map<Integer, Long> ends = new HashMap<>(topic.ends());
    ExecutionException missed = null;
    for (TopicPartition partition : wanted.keySet()) {
      try {
        ends.put(partition.partition(), result.partitionResult(partition).get().offset());
      } catch (ExecutionException e) {
        missed = e;
      }
    }
    synchronized (this) {
      view = ((view != null && view.id().equals(topic.id())) ? view : topic).advanced(ends);
    }
    if (missed != null) {
      throw missed;
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
