package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.server.ingest.request.JsonRecordRows;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.storage.Storage;
import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Rows from Kafka on their way into storage, where they arrive in one step with their offsets. */
final class Shipment {
  private static final long FULL_BYTES = 8 << 20;
  private static final int WINDOW_BYTES = 64 << 10;

  private final Storage storage;
  private final RowSinks sinks;
  private final RowMapping jsonMapping;
  private final List<RowBatch> fromGateways = new ArrayList<>();
  private final Queue<RowBatch> fromJson = new ConcurrentLinkedQueue<>();
  private final Map<String, Mark> marks = new HashMap<>();
  private @Nullable RowSink sink;
  private volatile Instant recordTime = Instant.EPOCH;
  private long bytes;

  Shipment(Storage storage, RowSinks sinks, RowMapping jsonMapping) {
    this.storage = storage;
    this.sinks = sinks;
    this.jsonMapping = jsonMapping;
  }

  void add(List<RowBatch> batches) {
    fromGateways.addAll(batches);
    bytes += batches.stream().mapToLong(RowBatch::retainedBytes).sum();
  }

  /** A row without a time gets its record's, so that every copy has the same. */
  void addJson(ConsumerRecord<byte[], byte[]> record) throws IOException {
    if (sink == null) {
      InstantSource times = () -> recordTime;
      sink =
          sinks.open(
              RowDestination.of(storage).through(this::collect),
              times.withZone(ZoneId.systemDefault()),
              "kafka",
              "a topic of JSON lines",
              jsonMapping);
    }
    recordTime = record.timestamp() < 0 ? Instant.now() : Instant.ofEpochMilli(record.timestamp());
    byte[] value = record.value();
    bytes += value.length;
    try (IngestMemory.Lease lease = sinks.memory().lease()) {
      Window text =
          new Window(
              new ByteArrayInputStream(value),
              Math.clamp(value.length + 1L, 256, WINDOW_BYTES),
              lease);
      JsonRecordRows.addAll(
          new JsonRecords(text, sink.limits(), List.of(), LegacyText.WESTERN), sink);
    } catch (BadBodyException e) {
      sink.refuse(0, e.refusal());
    }
  }

  /** Counts and logs a record that no gateway wrote. */
  void skip(ConsumerRecord<byte[], byte[]> record) {
    sinks.dropped(
        "the topic " + record.topic(),
        Refusal.malformed(
            "the record at offset %d of partition %d is not a gateway's; JSON lines belong in a -kafka.json.topic"
                .formatted(record.offset(), record.partition())),
        1);
  }

  void reach(String source, long offset) {
    marks.put(source, Mark.lasting(source, offset));
  }

  boolean isFull() {
    return bytes >= FULL_BYTES;
  }

  /** Returns once the rows and their marks are durable. */
  void store() throws IOException {
    if (marks.isEmpty()) {
      return;
    }
    if (sink != null) {
      var _ = sink.finish();
    }
    long began = System.nanoTime();
    List<RowBatch> batches = Stream.concat(fromGateways.stream(), fromJson.stream()).toList();
    try {
      storage.append(new Delivery(batches, List.copyOf(marks.values()))).join();
    } catch (CompletionException e) {
      throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e);
    }
    sinks.countStored("internalinsert", fromGateways, began);
    clear();
  }

  void clear() {
    if (sink != null) {
      sink.close();
      sink = null;
    }
    fromGateways.clear();
    fromJson.clear();
    marks.clear();
    bytes = 0;
  }

  private CompletableFuture<Void> collect(RowBatch batch) {
    fromJson.add(batch);
    return CompletableFuture.completedFuture(null);
  }
}
