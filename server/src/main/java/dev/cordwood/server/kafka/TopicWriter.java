package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.server.cluster.gateway.Topic;
import dev.cordwood.server.cluster.wire.Envelopes;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.delete.DeleteTask;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Writes batches to the topic, a record for each, and delete tasks to all its partitions. */
final class TopicWriter implements Topic, AutoCloseable {
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(5);

  private final TopicWatch watch;
  private final Producer<byte[], byte[]> producer;
  private final int mostBytes;

  TopicWriter(TopicWatch watch, ClientSettings settings) {
    this.watch = watch;
    this.producer = settings.producer();
    this.mostBytes = settings.mostValueBytes();
  }

  @Override
  public CompletableFuture<Void> append(RowBatch batch) {
    byte[] value = Envelopes.ofRows(List.of(batch), true);
    if (value.length <= mostBytes || batch.rows() == 1) {
      return send(null, value);
    }
    int half = batch.rows() / 2;
    return CompletableFuture.allOf(
        append(rowsOf(batch, 0, half)), append(rowsOf(batch, half, batch.rows())));
  }

  private static RowBatch rowsOf(RowBatch batch, int from, int to) {
    RowBatchBuilder builder = new RowBatchBuilder(batch.tenant());
    builder.addRows(batch, from, to);
    return builder.build();
  }

  @Override
  public void announce(DeleteTask task) {
    byte[] value = Envelopes.ofDelete(Wire.json(task));
    if (value.length > mostBytes) {
      throw new HttpError(
          400, "the filter, with the values of its subqueries, is too large for a record of Kafka");
    }
    TopicView view = watch.fresh();
    if (view == null || watch.failure() != null) {
      throw new HttpError(503, "cannot use Kafka's topic " + watch.name + ": " + watch.failure());
    }
    try {
      view.ends().keySet().stream()
          .map(partition -> send(partition, value))
          .toList()
          .forEach(CompletableFuture::join);
    } catch (CompletionException e) {
      throw new HttpError(
          503, requireNonNullElse(e.getCause(), e).getMessage() + "; some nodes may run the task");
    }
  }

  @Override
  public @Nullable Ends ends() {
    return watch.fresh();
  }

  private CompletableFuture<Void> send(@Nullable Integer partition, byte[] value) {
    CompletableFuture<Void> stored = new CompletableFuture<>();
    // A broker would create a missing topic, with whatever replication it has by default.
    if (watch.latest() == null && watch.fresh() == null) {
      return CompletableFuture.failedFuture(refusal(String.valueOf(watch.failure())));
    }
    try {
      var _ =
          producer.send(
              new ProducerRecord<>(watch.name, partition, null, value),
              (place, failure) -> {
                if (failure == null) {
                  watch.reached(place.partition(), place.offset() + 1);
                  stored.complete(null);
                } else {
                  stored.completeExceptionally(refusal(ClientSettings.describe(failure)));
                }
              });
    } catch (KafkaException | IllegalStateException e) {
      stored.completeExceptionally(refusal(ClientSettings.describe(e)));
    }
    return stored;
  }

  private IOException refusal(String reason) {
    return new IOException("cannot write to Kafka's topic " + watch.name + ": " + reason);
  }

  @Override
  public void close() {
    producer.close(CLOSE_PATIENCE);
  }
}
