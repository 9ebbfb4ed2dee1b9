package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.server.cli.StartException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * The settings of Kafka's clients: the operator's over the defaults, and over both those that the
 * guarantees need.
 */
final class ClientSettings {
  private static final Map<String, String> FIXED =
      Map.of(
          "acks", "all",
          "enable.idempotence", "true",
          "enable.auto.commit", "false",
          "auto.offset.reset", "none",
          "isolation.level", "read_committed");

  /** Offsets are kept with the rows, and nothing is written in transactions. */
  private static final Set<String> UNUSABLE =
      Set.of("group.id", "transactional.id", "bootstrap.servers");

  private final Map<String, Object> given = new HashMap<>();

  ClientSettings(KafkaFlags flags) {
    if (flags.config != null) {
      read(flags.config);
    }
    given.put("bootstrap.servers", String.join(",", flags.brokers));
  }

  private void read(Path file) {
    Properties properties = new Properties();
    try (Reader text = Files.newBufferedReader(file)) {
      properties.load(text);
    } catch (IOException e) {
      throw new StartException("cannot read -kafka.config: " + StartException.describe(e));
    } catch (IllegalArgumentException e) {
      throw new StartException("cannot read -kafka.config: " + e.getMessage());
    }
    for (String name : properties.stringPropertyNames()) {
      String value = properties.getProperty(name).strip();
      if (UNUSABLE.contains(name)) {
        throw new StartException("%s cannot set %s".formatted(file, name));
      } else if (!FIXED.getOrDefault(name, value).equals(value)) {
        throw new StartException(
            "%s sets %s, which must stay %s or rows could be lost or doubled"
                .formatted(file, name, FIXED.get(name)));
      }
      given.put(name, value);
    }
  }

  Admin admin() {
    return create(Map.of(), Admin::create);
  }

  Producer<byte[], byte[]> producer() {
    // A sender is told within half a minute, and its rows are compressed already.
    return create(
        Map.of(
            "max.block.ms",
            "5000",
            "request.timeout.ms",
            "10000",
            "delivery.timeout.ms",
            "25000",
            "linger.ms",
            "0"),
        settings ->
            new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer()));
  }

  /** The most bytes of a record's value, with room for its framing. */
  int mostValueBytes() {
    return Integer.parseInt(given.getOrDefault("max.request.size", 1 << 20).toString()) - 1024;
  }

  Consumer<byte[], byte[]> consumer() {
    return create(
        Map.of(
            "allow.auto.create.topics",
            "false",
            "max.poll.records",
            "10000",
            "fetch.max.bytes",
            "4194304"),
        settings ->
            new KafkaConsumer<>(
                settings, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
  }

  private <T> T create(Map<String, String> defaults, Function<Map<String, Object>, T> factory) {
    Map<String, Object> settings = new HashMap<>(defaults);
    settings.put("client.id", "cordwood");
    settings.put("metric.reporters", "");
    settings.put("enable.metrics.push", "false");
    settings.putAll(given);
    settings.putAll(FIXED);
    try {
      return factory.apply(settings);
    } catch (KafkaException e) {
      throw new StartException("cannot set up Kafka's client: " + describe(e));
    }
  }

  /** Kafka wraps its reasons in several layers. */
  static String describe(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof ApiException)) {
      cause = cause.getCause();
    }
    return cause instanceof org.apache.kafka.common.errors.TimeoutException
            || cause instanceof java.util.concurrent.TimeoutException
        ? "no answer in time (" + requireNonNullElse(cause.getMessage(), "is a broker up?") + ")"
        : requireNonNullElse(cause.getMessage(), cause.toString());
  }
}
