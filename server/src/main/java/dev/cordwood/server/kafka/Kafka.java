package dev.cordwood.server.kafka;

import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cluster.gateway.Topic;
import dev.cordwood.server.delete.Deletions;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.storage.Storage;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;

/** A server's clients of Kafka. */
public final class Kafka implements AutoCloseable {
  private final KafkaFlags flags;
  private final MeterRegistry meters;
  private final ClientSettings settings;
  private final Admin admin;
  private final List<TopicWatch> watches = new ArrayList<>();
  private final @Nullable TopicWriter writer;

  /** It does not wait for a broker: a node answers queries without one. */
  public Kafka(KafkaFlags flags, MeterRegistry meters) {
    this.flags = flags;
    this.meters = meters;
    settings = new ClientSettings(flags);
    admin = settings.admin();
    try {
      if (!flags.topic.isEmpty()) {
        watches.add(TopicWatch.start(admin, flags.topic, meters));
      }
      writer = watches.isEmpty() ? null : new TopicWriter(watches.getFirst(), settings);
      flags.jsonTopics.forEach(name -> watches.add(TopicWatch.start(admin, name, meters)));
    } catch (RuntimeException e) {
      closeWatches();
      throw e;
    }
  }

  /** Where ingested rows go, if there is a topic for them. */
  public @Nullable Topic topic() {
    return writer;
  }

  /** Starts to read this node's shard of the topics into its storage. */
  public Follower follow(Storage storage, RowSinks sinks, Deletions deletions) throws IOException {
    if (storage.hasLostMarks()) {
      if (!flags.skipsMissing) {
        throw new StartException(
            "this folder's manifest was rebuilt, which lost its offsets in Kafka; fill a new folder, or accept doubled rows with -kafka.skipMissing");
      }
      storage.acceptLostMarks();
    }
    Progress progress = new Progress(flags, watches, storage, meters);
    Shipment shipment = new Shipment(storage, sinks, flags.jsonMapping());
    return Follower.start(settings.consumer(), flags, watches, progress, shipment, deletions);
  }

  @Override
  public void close() {
    if (writer != null) {
      writer.close();
    }
    closeWatches();
  }

  private void closeWatches() {
    watches.forEach(TopicWatch::close);
    admin.close(Duration.ZERO);
  }
}
