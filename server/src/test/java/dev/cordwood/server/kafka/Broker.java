package dev.cordwood.server.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.cluster.Servers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A real Kafka broker in a child process, on loopback. Its second listener wants SASL. */
final class Broker implements AutoCloseable {
  static final String SASL =
      """
      security.protocol=SASL_PLAINTEXT
      sasl.mechanism=PLAIN
      sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="logs" password="%s";
      """;

  private static final AtomicInteger TOPICS = new AtomicInteger();

  final String address = "127.0.0.1:" + Servers.freePort();
  final String saslAddress = "127.0.0.1:" + Servers.freePort();
  private final Path folder;
  private final Path settings;
  private final Admin admin;
  private Process process;

  Broker(Path folder) throws Exception {
    this.folder = folder;
    String controller = "127.0.0.1:" + Servers.freePort();
    settings =
        Files.writeString(
            folder.resolve("server.properties"),
            """
            process.roles=broker,controller
            node.id=1
            controller.quorum.voters=1@%s
            controller.listener.names=CONTROLLER
            listener.security.protocol.map=PLAINTEXT:PLAINTEXT,SASL_PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT
            listeners=PLAINTEXT://%s,SASL_PLAINTEXT://%s,CONTROLLER://%s
            sasl.enabled.mechanisms=PLAIN
            listener.name.sasl_plaintext.plain.sasl.jaas.config=\
            org.apache.kafka.common.security.plain.PlainLoginModule required user_logs="right";
            log.dirs=%s
            log.cleaner.enable=false
            offsets.topic.replication.factor=1
            offsets.topic.num.partitions=1
            transaction.state.log.replication.factor=1
            transaction.state.log.min.isr=1
            transaction.state.log.num.partitions=1
            broker.heartbeat.interval.ms=300
            broker.session.timeout.ms=3000
            """
                .formatted(controller, address, saslAddress, controller, folder.resolve("log")));
    Process format =
        run(
            "kafka.tools.StorageTool",
            "format",
            "-t",
            Uuid.randomUuid().toString(),
            "-c",
            settings.toString());
    assertThat(format.waitFor()).as(this::log).isZero();
    process = run("kafka.Kafka", settings.toString());
    admin = Admin.create(Map.of("bootstrap.servers", address));
  }

  private Process run(String mainClass, String... arguments) throws IOException {
    return ServerProcess.java(
            List.of("-Xmx512m", "-XX:+UseSerialGC", "-Dlog.level=WARN"),
            mainClass,
            List.of(arguments))
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("broker.log").toFile())
        .start();
  }

  private String log() {
    try {
      return Files.readString(folder.resolve("broker.log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Creates a topic, and returns once it can be written. */
  String newTopic(int partitions) throws Exception {
    String name = "logs-" + TOPICS.incrementAndGet();
    try {
      admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1))).all().get();
    } catch (ExecutionException e) {
      throw new AssertionError(log(), e);
    }
    awaitTopic(name, partitions);
    return name;
  }

  private void awaitTopic(String name, int partitions) {
    TestClient.await(
        "the topic is there",
        () ->
            admin
                .listOffsets(Map.of(new TopicPartition(name, partitions - 1), OffsetSpec.latest()))
                .all()
                .toCompletionStage()
                .handle((_, failure) -> failure == null)
                .toCompletableFuture()
                .join());
  }

  void addPartitions(String topic, int total) throws Exception {
    admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(total))).all().get();
    awaitTopic(topic, total);
  }

  /** Drops a partition's records before an offset, as retention does. */
  void drop(String topic, int partition, long before) throws Exception {
    admin
        .deleteRecords(
            Map.of(new TopicPartition(topic, partition), RecordsToDelete.beforeOffset(before)))
        .all()
        .get();
  }

  Producer<byte[], byte[]> producer(Map<String, Object> more) {
    Map<String, Object> all = new HashMap<>(more);
    all.put("bootstrap.servers", address);
    return new KafkaProducer<>(all, new ByteArraySerializer(), new ByteArraySerializer());
  }

  String[] flags(String topic, String... more) {
    return Servers.with(more, "-kafka.brokers=" + address, "-kafka.topic=" + topic);
  }

  /** Sends SIGKILL and waits for the end. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  void restart() throws IOException {
    kill();
    process = run("kafka.Kafka", settings.toString());
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    kill();
  }
}
