package dev.cordwood.server.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.Folders;
import dev.cordwood.server.Logs;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cluster.Link;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RoundRobinPartitioner;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.yaml.YAMLMapper;

@Timeout(180)
class KafkaTest {
  @TempDir static Path home;
  private static Broker broker;

  @AutoClose private final Servers servers = new Servers();

  @BeforeAll
  static void startBroker() throws Exception {
    broker = new Broker(home);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static List<String> store(TestClient gateway, String prefix, int requests) {
    List<String> ids = Logs.ids(prefix, requests);
    ids.forEach(id -> Logs.store(gateway, Logs.line(id, Logs.daysAgo(1), "prod")));
    return ids;
  }

  private static void awaitRows(TestClient node, int rows) {
    TestClient.await("a node has " + rows + " rows", () -> Logs.find(node, "*").size() >= rows);
  }

  private static String groups(String... addresses) {
    return "-storageNode="
        + IntStream.range(0, addresses.length)
            .mapToObj(at -> "g" + at + "/" + addresses[at])
            .collect(Collectors.joining(","));
  }

  @Test
  void aQuerySeesWhatAnyGatewayHasAcknowledged(@TempDir Path folder) throws Exception {
    String topic = broker.newTopic(3);
    // Kafka would keep so few bytes in one partition.
    Path settings =
        Files.writeString(
            folder.resolve("client.properties"),
            "partitioner.class=" + RoundRobinPartitioner.class.getName());
    String[] spreading = broker.flags(topic, "-kafka.config=" + settings);
    List<TestServer> nodes =
        List.of(
            servers.node(broker.flags(topic, "-kafka.partitions=0")),
            servers.node(broker.flags(topic, "-kafka.partitions=1-2")));
    TestServer writer = servers.gateway(nodes, spreading);
    TestServer reader = servers.gateway(nodes, broker.flags(topic));
    for (int round = 1; round <= 20; round++) {
      // A node's own clients write to the topic too.
      store(round % 5 == 0 ? nodes.getFirst() : writer, "r" + round, 1);
      assertThat(Logs.find(reader, "*")).hasSize(round);
    }
    assertThat(nodes).allSatisfy(node -> assertThat(Logs.find(node, "*")).isNotEmpty());

    // The cluster grows by a node and a partition.
    TestServer added = servers.node(broker.flags(topic, "-kafka.partitions=3-"));
    broker.addPartitions(topic, 4);
    TestServer grown =
        servers.gateway(List.of(added, nodes.getFirst(), nodes.getLast()), spreading);
    store(grown, "more", 40);
    assertThat(Logs.find(grown, "*")).hasSize(60).doesNotHaveDuplicates();
    assertThat(Logs.find(added, "*")).isNotEmpty();
    TestClient.await(
        "a gateway that lacks it says so",
        () -> Api.ask(reader, "query", "*").body().contains("has partition 3"));

    assertThat(
            Api.metric(
                nodes.getLast(),
                "cordwood_kafka_lag_records{partition=\"1\",topic=\"" + topic + "\"}"))
        .isZero();

    TestServer whole = servers.node(broker.flags(topic));
    assertThat(
            Api.ask(servers.gateway(List.of(whole, added), broker.flags(topic)), "query", "*")
                .body())
        .contains("both read partition 3");
    assertThat(
            Api.ask(
                    servers.own(
                        TestServer.start(
                            broker.flags(
                                topic, groups(Servers.address(whole), Servers.address(added))))),
                    "query",
                    "*")
                .body())
        .contains("same place in their groups");
    assertThat(
            Api.ask(servers.gateway(List.of(servers.node()), broker.flags(topic)), "query", "*")
                .body())
        .contains("no -kafka.brokers");
    assertThat(Logs.send(servers.gateway(nodes), Logs.line("x", Instant.now(), "prod")).body())
        .contains("only from Kafka");
    assertThatThrownBy(
            () -> nodes.getFirst().restartWith(broker.flags(topic, "-kafka.partitions=1-2")))
        .hasMessageContaining("counted twice");
  }

  @Test
  void aBatchLargerThanARecordIsSplit() throws Exception {
    String topic = broker.newTopic(1);
    TestServer gateway =
        servers.gateway(List.of(servers.node(broker.flags(topic))), broker.flags(topic));
    Random random = new Random(1);
    byte[] noise = new byte[3000];
    StringBuilder lines = new StringBuilder();
    for (String id : Logs.ids("noise", 900)) {
      random.nextBytes(noise);
      lines.append(
          "{\"id\":\"%s\",\"_msg\":\"%s\"}\n"
              .formatted(id, Base64.getEncoder().encodeToString(noise)));
    }
    Logs.store(gateway, lines.toString());
    assertThat(Logs.find(gateway, "*")).hasSize(900).doesNotHaveDuplicates();
  }

  @Test
  void aCopyThatDiesInMidAnswerOrIsBehindIsPassedOver() throws Exception {
    String topic = broker.newTopic(1);
    TestServer first = servers.node(broker.flags(topic));
    TestServer second = servers.node(broker.flags(topic));
    Link link = servers.own(new Link(first::port));
    TestServer gateway =
        servers.own(
            TestServer.start(broker.flags(topic, groups(link.address(), Servers.address(second)))));
    Logs.store(gateway, Logs.lines(Logs.ids("row", 20_000), Logs.daysAgo(1)));

    link.path = Wire.QUERY;
    link.bytesBeforeLoss = 2_000;
    link.repliesToLose.set(1);
    assertThat(Api.text(gateway, "* | stats by (id, _msg) count() n | stats sum(n) rows"))
        .isEqualTo("{\"rows\":\"20000\"}\n");
    assertThat(
            Api.metric(
                gateway, "vl_select_remote_send_errors_total{addr=\"" + link.address() + "\"}"))
        .isEqualTo(1);

    // With a full disk, it stays up and falls behind.
    first.restartWith(
        broker.flags(
            topic,
            "-httpListenAddr=" + Servers.address(first),
            "-storage.minFreeDiskSpaceBytes=1000TB"));
    Servers.awaitAllUp(gateway);
    store(gateway, "late", 3);
    assertThat(Logs.find(gateway, "id:late*")).hasSize(3);
    String lag = "cordwood_kafka_lag_records{partition=\"0\",topic=\"" + topic + "\"}";
    TestClient.await("the lag shows", () -> Api.metric(first, lag) == 3);
    TestClient.await(
        "its age outlasts a retry", () -> Api.metric(first, "cordwood_kafka_lag_seconds") > 2);
  }

  @Test
  void aNewNodeFillsItselfAndDroppedOffsetsStopIt(@TempDir Path restored) throws Exception {
    String topic = broker.newTopic(1);
    TestServer original = servers.node(broker.flags(topic));
    store(original, "early", 5);
    awaitRows(original, 5);
    awaitRows(servers.node(broker.flags(topic)), 5);
    Path snapshot = original.storage().partitions().createSnapshots(_ -> true).getFirst();
    store(original, "late", 5);
    awaitRows(original, 10);
    broker.drop(topic, 0, 5);

    Folders.copy(
        snapshot,
        Files.createDirectories(restored.resolve("partitions"))
            .resolve(snapshot.getFileName().toString().substring(0, 8)));
    TestServer copy = servers.node(broker.flags(topic, "-storageDataPath=" + restored));
    assertThat(Logs.find(servers.gateway(List.of(copy), broker.flags(topic)), "*"))
        .isEqualTo(Logs.find(original, "*"));

    TestServer empty = servers.node(broker.flags(topic));
    TestServer gateway = servers.gateway(List.of(empty), broker.flags(topic));
    HttpResponse<String> refused = Api.ask(gateway, "query", "*");
    assertThat(refused.statusCode()).isEqualTo(502);
    assertThat(refused.body()).contains("Kafka has dropped offsets 0 to 4", "-kafka.skipMissing");
    assertThat(Api.metric(empty, "cordwood_kafka_halted_partitions")).isEqualTo(1);
    assertThat(Api.text(gateway, "*", "allow_partial_response", "1"))
        .contains("partial_response", "dropped offsets");

    empty.restartWith(
        broker.flags(topic, "-httpListenAddr=" + Servers.address(empty), "-kafka.skipMissing"));
    assertThat(Logs.find(gateway, "*")).isEqualTo(Logs.ids("late", 5));
  }

  @Test
  void aNodeThatHasLostItsOffsetsDoublesNoRowUnasked() throws Exception {
    String topic = broker.newTopic(1);
    TestServer node = servers.node(broker.flags(topic));
    store(node, "once", 1);
    awaitRows(node, 1);
    Logs.ok(node.post("/internal/force_flush", ""));
    node.stop();
    Files.delete(node.dataPath().resolve("manifest"));
    Files.delete(node.dataPath().resolve("manifest.copy"));
    for (int start = 0; start < 2; start++) {
      assertThatThrownBy(node::restart).hasMessageContaining("lost its offsets");
    }
    node.restartWith(broker.flags(topic, "-kafka.skipMissing"));
    awaitRows(node, 2);
    node.restartWith(broker.flags(topic));
    assertThat(Logs.find(node, "*")).hasSize(2);
  }

  @Test
  void aForeignRecordIsSkippedAndOneOfALaterReleaseIsNot() throws Exception {
    String topic = broker.newTopic(1);
    TestServer node = servers.node(broker.flags(topic));
    TestServer gateway = servers.gateway(List.of(node), broker.flags(topic));
    try (Producer<byte[], byte[]> producer = broker.producer(Map.of())) {
      producer.send(new ProducerRecord<>(topic, "{\"id\":\"stray\"}".getBytes(UTF_8))).get();
      store(gateway, "after", 1);
      assertThat(Logs.find(gateway, "*")).containsExactly("after-0");
      assertThat(Api.metric(node, "vl_rows_dropped_total{reason=\"malformed\"}")).isEqualTo(1);

      producer.send(new ProducerRecord<>(topic, new byte[] {'C', 'W', 'D', 2})).get();
      assertThat(Api.ask(gateway, "query", "*").body()).contains("offset 2", "upgrade this node");
    }
  }

  @Test
  void aNodeThatFillsItselfLaterDeletesWhatTheOthersDid() throws Exception {
    String topic = broker.newTopic(3);
    TestServer node = servers.node(broker.flags(topic, "-internaldelete.enable"));
    TestServer gateway = servers.gateway(List.of(node), broker.flags(topic, "-delete.enable"));
    store(gateway, "kept", 6);
    store(gateway, "wrong", 9);
    Logs.ok(gateway.postForm("/delete/run_task", "filter", "id:wrong*"));
    TestClient.await(
        "the task is done", () -> Logs.ok(gateway.get("/delete/active_tasks")).equals("[]"));
    // The filter and its time match these too.
    store(gateway, "wrong-mended", 9);
    List<String> left = Logs.find(gateway, "*");
    assertThat(left).hasSize(15).doesNotContain("wrong-0");

    assertThat(
            Logs.find(
                servers.gateway(List.of(servers.node(broker.flags(topic))), broker.flags(topic)),
                "*"))
        .isEqualTo(left);
  }

  @Test
  void jsonLinesOfOtherProducersAreStoredOnce() throws Exception {
    String topic = broker.newTopic(2);
    long sentAt = Logs.daysAgo(2).toEpochMilli();
    try (Producer<byte[], byte[]> producer = broker.producer(Map.of("transactional.id", topic))) {
      BiConsumer<Integer, String> send =
          (partition, text) -> {
            var _ =
                producer.send(
                    new ProducerRecord<>(
                        topic,
                        partition,
                        sentAt,
                        null,
                        text == null ? null : text.getBytes(UTF_8)));
          };
      producer.initTransactions();
      producer.beginTransaction();
      send.accept(0, "{\"id\":\"gone\"}");
      send.accept(0, "{\"id\":\"a\",\"app\":\"x\",\"text\":\"hello\",\"k\":{\"n\":1}}");
      send.accept(0, "{\"id\":\"cut");
      send.accept(0, null);
      send.accept(1, "{\"id\":\"b\",\"at\":\"" + Logs.daysAgo(1) + "\"}\nno json\n{\"id\":\"c\"}");
      producer.commitTransaction();
      broker.drop(topic, 0, 1);

      TestServer node =
          servers.node(
              "-kafka.brokers=" + broker.address,
              "-kafka.json.topic=" + topic,
              "-kafka.json.streamFields=app",
              "-kafka.json.msgField=text",
              "-kafka.json.timeField=at");
      awaitRows(node, 3);
      assertThat(Api.text(node, "{app=x} | fields _time, _msg, k.n"))
          .isEqualTo("{\"_time\":\"" + Logs.daysAgo(2) + "\",\"_msg\":\"hello\",\"k.n\":\"1\"}\n");
      assertThat(Logs.find(node, "_time:>" + Logs.daysAgo(2))).containsExactly("b");
      assertThat(Api.metric(node, "vl_rows_dropped_total{reason=\"malformed\"}")).isEqualTo(2);

      node.restart();
      producer.beginTransaction();
      send.accept(1, "{\"id\":\"aborted\"}");
      producer.flush();
      producer.abortTransaction();
      producer.beginTransaction();
      send.accept(1, "{\"id\":\"d\"}");
      producer.commitTransaction();
      awaitRows(node, 4);
      assertThat(Logs.find(node, "*")).containsExactly("a", "b", "c", "d");
    }
  }

  @Test
  void settingsPassThroughButCannotWeakenTheGuarantees(@TempDir Path folder) throws Exception {
    String topic = broker.newTopic(1);
    Path file = folder.resolve("client.properties");
    String[] flags = {
      "-kafka.brokers=" + broker.saslAddress, "-kafka.topic=" + topic, "-kafka.config=" + file
    };
    Files.writeString(file, Broker.SASL.formatted("right"));
    TestServer node = servers.node(flags);
    store(node, "sasl", 1);
    awaitRows(node, 1);

    Files.writeString(file, Broker.SASL.formatted("wrong"));
    TestServer refused = servers.node(flags);
    TestClient.await(
        "it says why",
        () ->
            Logs.send(refused, Logs.line("x", Instant.now(), "prod"))
                .body()
                .contains("Authentication failed"));
    Files.writeString(file, "acks=1");
    assertThatThrownBy(() -> servers.node(flags)).hasMessageContaining("acks, which must stay all");

    TestServer lost = servers.node(broker.flags("no-such-topic"));
    HttpResponse<String> reply = Logs.send(lost, Logs.line("x", Instant.now(), "prod"));
    assertThat(reply.statusCode()).isEqualTo(503);
    assertThat(reply.body()).contains("it does not exist");
  }

  @Test
  void withoutItsFlagsNothingOfKafkaIsLoaded() throws IOException {
    try (ServerProcess server = ServerProcess.start(List.of("-Xlog:class+load"))) {
      store(server, "row", 1);
      assertThat(Logs.find(server, "*")).hasSize(1);
      assertThat(server.log())
          .contains("dev.cordwood.server.StorageRole")
          .doesNotContain("org.apache.kafka");
    }
  }

  @Test
  void theComposeFilesFlagsMakeAClusterWithTheMetricsThatAreDocumented() throws Exception {
    JsonNode services =
        YAMLMapper.shared().readTree(Path.of("../deploy/cluster.compose.yml")).get("services");
    Function<String, Stream<String>> command =
        name -> services.get(name).get("command").valueStream().map(JsonNode::asString);
    assertThat(services.at("/topic/command").asString()).contains("--partitions 12");
    String topic = broker.newTopic(12);
    String list = command.apply("gateway").toList().getLast();
    TestServer node = null;
    for (String name : List.of("a1", "a2", "b1", "b2")) {
      node = servers.node(broker.flags(topic, command.apply(name).toArray(String[]::new)));
      list = list.replace(name + ":9428", Servers.address(node));
    }
    TestServer gateway = servers.own(TestServer.start(broker.flags(topic, list)));
    List<String> ids = store(gateway, "row", 9);
    assertThat(Logs.find(gateway, "*")).isEqualTo(ids);
    Logs.ok(gateway.post("/internal/force_flush", ""));

    String pages = Logs.ok(gateway.get("/metrics")) + Logs.ok(node.get("/metrics"));
    for (String file : List.of("../docs/cluster.md", "../deploy/cluster-alerts.yml")) {
      assertThat(
              Pattern.compile("\\b(vl|cordwood)_(?!notice)[a-z_]+")
                  .matcher(Files.readString(Path.of(file)))
                  .results())
          .isNotEmpty()
          .allSatisfy(name -> assertThat(pages).containsPattern("(?m)^" + name.group() + "[{ ]"));
    }
  }
}
