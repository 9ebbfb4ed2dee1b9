package dev.cordwood.server.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.cluster.wire.PartitionRange;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.storage.block.Tenant;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * Whether and how to use Kafka. This class names none of Kafka's, which load only if they are used.
 */
public final class KafkaFlags {
  private static final Pattern RANGE = Pattern.compile("(\\d{1,6})(?:-(\\d{0,6}))?");
  private static final Pattern TOPIC = Pattern.compile("[\\w.-]{1,249}");

  @Option(names = "-kafka.brokers", description = "The addresses of some of Kafka's brokers.")
  List<String> brokers = List.of();

  @Option(
      names = "-kafka.topic",
      description =
          "The topic that ingested rows are written to, and that storage nodes read them from.")
  String topic = "";

  @Option(
      names = "-kafka.partitions",
      description =
          "The partitions that this storage node reads, such as 0-3, or 4- for all from 4 on.")
  String partitions = "0-";

  @Option(
      names = "-kafka.config",
      description = "A properties file of settings for Kafka's clients, such as TLS and SASL.")
  @Nullable Path config;

  @Option(
      names = "-kafka.skipMissing",
      description =
          "Go on past records that Kafka has dropped or that are damaged. This node then lacks their rows.")
  boolean skipsMissing;

  @Option(
      names = "-kafka.json.topic",
      description = "Topics of JSON lines for this storage node to read too.")
  List<String> jsonTopics = List.of();

  @Option(names = "-kafka.json.tenantID", description = "The tenant of those topics' rows.")
  Tenant jsonTenant = Tenant.DEFAULT;

  @Option(names = "-kafka.json.streamFields", description = "Their stream fields.")
  List<String> streamFields = List.of();

  @Option(
      names = "-kafka.json.timeField",
      description = "The fields that may hold their time, if not _time.")
  List<String> timeFields = List.of();

  @Option(
      names = "-kafka.json.msgField",
      description = "The fields that may hold their message, if not _msg.")
  List<String> messageFields = List.of();

  @Option(names = "-kafka.json.ignoreFields", description = "The fields to leave out of them.")
  List<String> ignoredFields = List.of();

  public boolean isOn() {
    return !brokers.isEmpty();
  }

  /** Throws a StartException if the flags make no sense. */
  public void check(boolean isGateway) {
    List<String> topics =
        Stream.concat(Stream.of(topic).filter(name -> !name.isEmpty()), jsonTopics.stream())
            .toList();
    if (!isOn()
        && (!topics.isEmpty() || config != null || !partitions().equals(PartitionRange.ALL))) {
      throw new StartException("the -kafka.* flags need -kafka.brokers");
    } else if (isOn() && topics.isEmpty()) {
      throw new StartException("-kafka.brokers needs -kafka.topic or -kafka.json.topic");
    } else if (isGateway && (!jsonTopics.isEmpty() || !partitions().equals(PartitionRange.ALL))) {
      throw new StartException(
          "-kafka.json.topic and -kafka.partitions are for storage nodes; a gateway reads no topic");
    } else if (Set.copyOf(topics).size() < topics.size()) {
      throw new StartException("-kafka.topic and -kafka.json.topic name a topic twice");
    }
    for (String name : topics) {
      if (!TOPIC.matcher(name).matches()) {
        throw new StartException(Quoting.quote(name) + " cannot be the name of a topic");
      }
    }
  }

  PartitionRange partitions() {
    Matcher ends = RANGE.matcher(partitions);
    if (ends.matches()) {
      String last = requireNonNullElse(ends.group(2), ends.group(1));
      PartitionRange range =
          new PartitionRange(
              Integer.parseInt(ends.group(1)),
              last.isEmpty() ? Integer.MAX_VALUE : Integer.parseInt(last));
      if (!range.hasNone()) {
        return range;
      }
    }
    throw new StartException(
        "-kafka.partitions must be like 2, 0-3 or 4-, not " + Quoting.quote(partitions));
  }

  RowMapping jsonMapping() {
    try {
      return RowMapping.of(
          jsonTenant, timeFields, messageFields, streamFields, ignoredFields, List.of());
    } catch (IllegalArgumentException e) {
      throw new StartException("-kafka.json.streamFields is wrong: " + e.getMessage());
    }
  }
}
