package dev.cordwood.server.kafka;

import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.server.delete.Deletions;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Runs the delete tasks in a topic at their place among its rows. A task is in every partition, and
 * each stops there until all have got as far, so that a node which fills itself long afterwards
 * deletes what the others did, and not the rows that were sent to replace them.
 */
final class DeleteBarrier {
  /**
   * The rows after a task that is this old, or older than this process, wait for it to finish here:
   * their sender may have seen it finish elsewhere.
   */
  private static final Duration OLD = Duration.ofSeconds(10);

  /** A partition that waits at a task's record. */
  record Stop(TopicPartition partition, long offset, DeleteTask task, boolean isOld) {}

  private final Deletions deletions;
  private final long startedAt = System.currentTimeMillis();
  private final Map<TopicPartition, Stop> stops = new HashMap<>();

  /** A partition that has no such record need only get to where it ended when the first stopped. */
  private Map<TopicPartition, Long> ends = Map.of();

  private @Nullable DeleteTask running;

  DeleteBarrier(Deletions deletions) {
    this.deletions = deletions;
  }

  void stop(
      ConsumerRecord<byte[], byte[]> record,
      DeleteTask task,
      Supplier<Map<TopicPartition, Long>> currentEnds) {
    ends = currentEnds.get();
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    boolean isOld =
        record.timestamp() < Math.max(startedAt, System.currentTimeMillis() - OLD.toMillis());
    stops.put(partition, new Stop(partition, record.offset(), task, isOld));
  }

  /** Whether a partition must not be read now. */
  boolean holds(TopicPartition partition) {
    return stops.containsKey(partition) || (running != null && ends.containsKey(partition));
  }

  /**
   * Starts the first task if its time has come, and gives the stops that may be passed.
   *
   * @param isPast whether a partition has been stored up to an offset
   */
  List<Stop> advance(BiPredicate<TopicPartition, Long> isPast) throws IOException {
    if (stops.isEmpty()) {
      return List.of();
    }
    if (running == null) {
      if (!ends.entrySet().stream()
          .allMatch(
              end ->
                  stops.containsKey(end.getKey()) || isPast.test(end.getKey(), end.getValue()))) {
        return List.of();
      }
      DeleteTask first =
          Collections.min(stops.values(), Comparator.comparingLong(stop -> stop.task.startTime()))
              .task;
      deletions.start(first);
      running = first;
    }
    String id = running.id();
    List<Stop> reached = stops.values().stream().filter(stop -> stop.task.id().equals(id)).toList();
    if (reached.getFirst().isOld
        && deletions.active().stream().anyMatch(each -> each.task().id().equals(id))) {
      return List.of();
    }
    running = null;
    reached.forEach(stop -> stops.remove(stop.partition));
    return reached;
  }

  void clear() {
    stops.clear();
    running = null;
  }
}
