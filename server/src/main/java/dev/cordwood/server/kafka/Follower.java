package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.cordwood.server.cluster.node.Replica;
import dev.cordwood.server.cluster.wire.Envelopes;
import dev.cordwood.server.cluster.wire.Packet;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.server.delete.Deletions;
import dev.cordwood.server.log.ThrottledWarnings;
import dev.cordwood.storage.bytes.ByteReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/**
 * Reads a node's partitions into its storage. Kafka keeps no offset for it: each is stored with the
 * rows before it, so after any failure, reading goes on from exactly what storage has.
 */
public final class Follower implements AutoCloseable {
  private static final Logger LOG = System.getLogger(Follower.class.getName());
  private static final Duration POLL = Duration.ofMillis(200);
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final int MOST_RECORD_BYTES = 256 << 20;

  private final Consumer<byte[], byte[]> consumer;
  private final KafkaFlags flags;
  private final List<TopicWatch> watches;
  private final Progress progress;
  private final Shipment shipment;
  private final DeleteBarrier barrier;
  private final ThrottledWarnings warnings = new ThrottledWarnings(LOG);
  private final Thread thread =
      Thread.ofPlatform().daemon().name("kafka-follower").unstarted(this::run);
  private volatile boolean closed;

  /** The source of each assigned partition's mark. */
  private Map<TopicPartition, String> sources = Map.of();

  private Follower(
      Consumer<byte[], byte[]> consumer,
      KafkaFlags flags,
      List<TopicWatch> watches,
      Progress progress,
      Shipment shipment,
      Deletions deletions) {
    this.consumer = consumer;
    this.flags = flags;
    this.watches = watches;
    this.progress = progress;
    this.shipment = shipment;
    this.barrier = new DeleteBarrier(deletions);
  }

  static Follower start(
      Consumer<byte[], byte[]> consumer,
      KafkaFlags flags,
      List<TopicWatch> watches,
      Progress progress,
      Shipment shipment,
      Deletions deletions) {
    Follower follower = new Follower(consumer, flags, watches, progress, shipment, deletions);
    follower.thread.start();
    return follower;
  }

  public Replica replica() {
    return progress;
  }

  private void run() {
    while (!closed) {
      try {
        step();
      } catch (WakeupException _) {
        // It is being closed.
      } catch (IOException | RuntimeException | OutOfMemoryError e) {
        warnings.warn(
            "retry",
            () ->
                "cannot store rows from Kafka, and will try again: " + ClientSettings.describe(e));
        sources = Map.of();
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
    shipment.clear();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void step() throws IOException {
    progress.refresh();
    assign();
    if (sources.isEmpty()) {
      LockSupport.parkNanos(POLL.toNanos());
      return;
    }
    for (DeleteBarrier.Stop stop : barrier.advance(this::isPast)) {
      consumer.seek(stop.partition(), stop.offset() + 1);
    }
    List<TopicPartition> held = sources.keySet().stream().filter(this::isHeld).toList();
    consumer.resume(sources.keySet());
    consumer.pause(held);
    try {
      ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
      for (TopicPartition partition : records.partitions()) {
        read(partition, records.records(partition));
      }
    } catch (OffsetOutOfRangeException e) {
      e.offsetOutOfRangePartitions().forEach(this::onMissing);
    }
    markPositions();
    shipment.store();
  }

  /** Starts again from the stored marks, if the partitions have changed or something has failed. */
  private void assign() {
    Map<TopicPartition, String> wanted = new HashMap<>();
    for (TopicWatch watch : watches) {
      TopicView view = watch.latest();
      for (int partition : view == null ? Set.<Integer>of() : view.ends().keySet()) {
        if (view != null && progress.partitions().contains(partition)) {
          TopicPartition place = new TopicPartition(watch.name, partition);
          wanted.put(place, view.source(partition));
          if (!sources.containsKey(place)) {
            progress.measure(watch, partition);
          }
          if (!view.source(partition).equals(sources.get(place))) {
            progress.checkTopic(view, partition);
          }
        }
      }
    }
    if (!wanted.equals(sources)) {
      shipment.clear();
      barrier.clear();
      progress.restart(wanted.values());
      consumer.assign(wanted.keySet());
      wanted.forEach(
          (partition, source) ->
              consumer.seek(partition, requireNonNullElse(progress.markOf(source), 0L)));
      sources = wanted;
    }
  }

  private String sourceOf(TopicPartition partition) {
    return requireNonNull(sources.get(partition));
  }

  private boolean isHeld(TopicPartition partition) {
    return barrier.holds(partition) || progress.isHalted(sourceOf(partition));
  }

  private boolean isPast(TopicPartition partition, long offset) {
    return requireNonNullElse(progress.markOf(sourceOf(partition)), 0L) >= offset
        || progress.isHalted(sourceOf(partition));
  }

  private void read(TopicPartition partition, List<ConsumerRecord<byte[], byte[]>> records)
      throws IOException {
    boolean isJson = !partition.topic().equals(flags.topic);
    for (ConsumerRecord<byte[], byte[]> record : records) {
      if (record.value() == null) {
        // A tombstone has no rows.
      } else if (isJson) {
        shipment.addJson(record);
      } else if (!unpack(partition, record)) {
        consumer.seek(partition, record.offset());
        return;
      }
      shipment.reach(sourceOf(partition), record.offset() + 1);
      if (shipment.isFull()) {
        shipment.store();
        progress.refresh();
      }
    }
  }

  /** Returns false if the partition must stop before this record. */
  private boolean unpack(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
    if (!Envelopes.isEnvelope(record.value())) {
      shipment.skip(record);
      return true;
    }
    try {
      Packet packet = Envelopes.open(new ByteArrayInputStream(record.value()), Follower::checkSize);
      if (packet.kind() != Envelopes.DELETE) {
        shipment.add(Envelopes.rows(packet));
        return true;
      }
      ByteReader json = packet.content();
      byte[] bytes =
          Arrays.copyOfRange(json.array(), json.position(), json.position() + json.remaining());
      barrier.stop(record, Wire.read(bytes, DeleteTask.class), this::currentEnds);
      return false;
    } catch (IOException e) {
      return skipOrHalt(
          partition,
          "the record at offset %d cannot be read: %s".formatted(record.offset(), e.getMessage()));
    }
  }

  private static void checkSize(int bytes) throws IOException {
    if (bytes > MOST_RECORD_BYTES) {
      throw new IOException("it claims to hold " + bytes + " bytes");
    }
  }

  private Map<TopicPartition, Long> currentEnds() {
    return consumer.endOffsets(
        sources.keySet().stream().filter(each -> each.topic().equals(flags.topic)).toList(),
        PATIENCE);
  }

  private void onMissing(TopicPartition partition, long offset) {
    long first =
        requireNonNull(consumer.beginningOffsets(List.of(partition), PATIENCE).get(partition));
    String source = sourceOf(partition);
    if (first <= offset) {
      progress.halt(
          source,
          "%s ends before offset %d, which this node has stored, so Kafka has lost records; fill a new folder"
              .formatted(describe(partition), offset));
    } else if (flags.topic.isEmpty() && progress.markOf(source) == null) {
      // Such a topic was in use before there was anybody to miss its first records.
      LOG.log(
          Level.WARNING,
          "reading %s from offset %d, its oldest".formatted(describe(partition), first));
      consumer.seek(partition, first);
    } else if (skipOrHalt(
        partition,
        "Kafka has dropped offsets %d to %d, which this node lacks".formatted(offset, first - 1))) {
      consumer.seek(partition, first);
    }
  }

  /** Returns whether to go on. */
  private boolean skipOrHalt(TopicPartition partition, String loss) {
    if (flags.skipsMissing) {
      LOG.log(
          Level.ERROR, "going on without some rows of %s: %s".formatted(describe(partition), loss));
    } else {
      progress.halt(
          sourceOf(partition),
          "stopped reading %s: %s; restore a snapshot of another copy, or accept the loss with -kafka.skipMissing"
              .formatted(describe(partition), loss));
    }
    return flags.skipsMissing;
  }

  /** A partition also moves on past records that give no rows, such as the ends of transactions. */
  private void markPositions() {
    sources.forEach(
        (partition, source) -> {
          try {
            long position = consumer.position(partition, Duration.ZERO);
            if (position > requireNonNullElse(progress.markOf(source), 0L)) {
              shipment.reach(source, position);
            }
          } catch (org.apache.kafka.common.errors.TimeoutException _) {
            // Its new leader has yet to confirm the position.
          }
        });
  }

  private static String describe(TopicPartition partition) {
    return "partition " + partition.partition() + " of " + partition.topic();
  }

  @Override
  public void close() {
    closed = true;
    consumer.wakeup();
    LockSupport.unpark(thread);
    try {
      thread.join();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }
}
