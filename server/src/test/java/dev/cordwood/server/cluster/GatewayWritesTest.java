package dev.cordwood.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cluster.wire.Envelopes;
import dev.cordwood.server.cluster.wire.Wire;
import dev.cordwood.server.select.Api;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class GatewayWritesTest {
  @AutoClose private final Servers servers = new Servers();

  private static List<String> store(TestClient gateway, String prefix, int requests) {
    List<String> ids = Logs.ids(prefix, requests);
    ids.forEach(id -> Logs.store(gateway, Logs.line(id, Instant.now(), "prod")));
    return ids;
  }

  @Test
  void writesGoRoundNodesThatAreDownOrFullUntilNoneIsLeft() {
    TestServer full = servers.node("-storage.minFreeDiskSpaceBytes=1000TB");
    TestServer first = servers.node();
    TestServer second = servers.node();
    TestServer gateway = servers.gateway(List.of(full, first, second), "-insert.resendDuration=1s");
    String address = Servers.address(first);
    store(gateway, "both", 10);
    assertThat(Logs.find(first, "*")).hasSize(5);

    first.stop();
    List<String> later = store(gateway, "one", 10);
    assertThat(Logs.find(second, "*")).containsAll(later);

    second.stop();
    HttpResponse<String> refused = Logs.send(gateway, Logs.line("none", Instant.now(), "prod"));
    assertThat(refused.statusCode()).isEqualTo(503);
    assertThat(refused.headers().firstValue("Retry-After")).isPresent();
    assertThat(refused.body())
        .contains(address + " (cannot connect)", Servers.address(full) + " (its disk is full)");

    first.restart();
    second.restart();
    Servers.awaitAllUp(gateway);
    store(gateway, "again", 2);
    assertThat(Logs.find(gateway, "*")).hasSize(22).doesNotHaveDuplicates();
    assertThat(gateway.dataPath()).doesNotExist();
  }

  @Test
  void aBatchWhoseReplyWasLostIsStoredOnce() throws Exception {
    TestServer node = servers.node();
    int port = node.port();
    Link link = servers.own(new Link(() -> port));
    TestServer gateway = servers.own(TestServer.start("-storageNode=" + link.address()));
    link.repliesToLose.set(3);
    List<String> ids = store(gateway, "lost", 1);
    assertThat(link.repliesToLose).as("all were lost").hasValueLessThan(0);

    // The node remembers what it has stored through a restart.
    link.repliesToLose.set(Integer.MAX_VALUE);
    CompletableFuture<List<String>> more =
        CompletableFuture.supplyAsync(() -> store(gateway, "restart", 1));
    TestClient.await("the node has the row", () -> Logs.find(node, "*").size() == 2);
    node.restart();
    link.repliesToLose.set(0);
    assertThat(more.get()).hasSize(1);
    assertThat(Logs.find(node, "*")).containsExactly(ids.getFirst(), "restart-0");
  }

  @Test
  void aNodeThatNeverSaysIsGivenUpOnAndItsRowsAreCounted() throws IOException {
    TestServer mute = servers.node();
    TestServer other = servers.node();
    Link link = servers.own(new Link(mute::port));
    TestServer gateway =
        servers.own(
            TestServer.start(
                "-storageNode=" + link.address() + "," + Servers.address(other),
                "-insert.resendDuration=300ms"));
    link.repliesToLose.set(Integer.MAX_VALUE);
    store(gateway, "doubled", 1);
    assertThat(Logs.find(gateway, "*")).containsExactly("doubled-0", "doubled-0");
    assertThat(
            Api.metric(
                gateway,
                "cordwood_insert_remote_doubtful_rows_total{addr=\"" + link.address() + "\"}"))
        .isEqualTo(1);
  }

  @Test
  void writesWaitForANodeThatIsOnlySlowToAnswer() throws IOException {
    TestServer node = servers.node();
    Link link = servers.own(new Link(node::port));
    link.silent = true;
    TestServer gateway = servers.own(TestServer.start("-storageNode=" + link.address()));
    // Its first probe is lost, and has yet to time out.
    link.silent = false;

    List<String> ids = store(gateway, "patient", 1);
    assertThat(Logs.find(node, "*")).isEqualTo(ids);
  }

  @Test
  void theNodesRetentionDecides() {
    TestServer gateway =
        servers.gateway(List.of(servers.node("-retentionPeriod=30d")), "-retentionPeriod=1d");
    HttpResponse<String> reply =
        Logs.send(
            gateway,
            Logs.line("kept", Logs.daysAgo(20), "prod")
                + Logs.line("old", Logs.daysAgo(40), "prod"));
    assertThat(Logs.ok(reply)).contains("too_small_timestamp");
    assertThat(Logs.find(gateway, "*")).containsExactly("kept");
  }

  @Test
  void aNodeThatIsDownDoesNotHoldBackTheLatestAcceptedTime() {
    TestServer down = servers.node("-futureRetention=2d");
    TestServer gateway =
        servers.gateway(List.of(down, servers.node()), "-insert.resendDuration=0s");
    down.stop();

    String line =
        Logs.line("ahead", Instant.now().plus(Duration.ofDays(2)).plusMillis(200), "prod");
    TestClient.await("the time is accepted", () -> Logs.send(gateway, line).statusCode() == 200);
    assertThat(Api.text(gateway, "*", "allow_partial_response", "1")).contains("ahead");
  }

  @Test
  void aBatchThatANodeRefusesFailsOnlyItself(@TempDir Path folder) throws IOException {
    Path accounts =
        Files.writeString(folder.resolve("users.yml"), "users:\n- {token: t, allow: [admin]}\n");
    TestServer gateway =
        servers.gateway(
            List.of(servers.node("-auth.config=" + accounts)),
            "-storageNode.bearerToken=t",
            "-insert.concurrency=1");

    // So many at once share requests to the node, which takes only tenant 0.
    List<CompletableFuture<Integer>> statuses = new ArrayList<>();
    for (int at = 0; at < 40; at++) {
      String line = Logs.line("row-" + at, Instant.now(), "prod");
      String account = Integer.toString(at % 2);
      statuses.add(
          CompletableFuture.supplyAsync(
              () -> gateway.post("/insert/jsonline", line, "AccountID", account).statusCode(),
              Thread::startVirtualThread));
    }
    for (int at = 0; at < statuses.size(); at++) {
      assertThat(statuses.get(at).join()).isEqualTo(at % 2 == 0 ? 200 : 503);
    }
    assertThat(Logs.find(gateway, "*")).hasSize(20).doesNotHaveDuplicates();
  }

  @Test
  void theKeyForDeletingClosesANodesInternalRoutesToo() {
    String key = "-deleteAuthKey=a&b";
    TestServer node = servers.node("-internaldelete.enable", key);
    store(node, "row", 2);
    for (String path : List.of(Wire.RUN_DELETE, Wire.STOP_DELETE, Wire.DELETES)) {
      assertThat(node.post(path + "?protocol=1", "{}").statusCode()).as(path).isEqualTo(401);
    }
    TestServer keyless = servers.gateway(List.of(node), "-delete.enable");
    assertThat(keyless.postForm("/delete/run_task", "filter", "*").body())
        .contains(Servers.address(node), "authKey");

    TestServer gateway = servers.gateway(List.of(node), "-delete.enable", key);
    Logs.ok(gateway.postForm("/delete/run_task", "filter", "id:row-0", "authKey", "a&b"));
    TestClient.await("the row is gone", () -> Logs.find(node, "*").equals(List.of("row-1")));
  }

  @Test
  void deletesFlushesAndMergesReachEveryNode() throws IOException {
    List<TestServer> nodes =
        List.of(
            servers.node("-internaldelete.enable"),
            servers.node("-internaldelete.enable", "-forceMergeAuthKey=k"));
    TestServer gateway = servers.gateway(nodes, "-delete.enable");
    for (String prefix : List.of("a", "b")) {
      store(gateway, prefix, 4);
      Logs.ok(gateway.post("/internal/force_flush", ""));
    }
    assertThat(gateway.post("/internal/force_merge?wait=1", "").body())
        .contains(Servers.address(nodes.getLast()), "authKey");
    Logs.ok(gateway.post("/internal/force_merge?wait=1&authKey=k", ""));
    for (TestServer node : nodes) {
      assertThat(Logs.partFiles(node.dataPath())).hasSize(1);
    }

    // The subquery's rows are on one node, and the rows that it names on the other.
    Logs.ok(
        gateway.postForm(
            "/delete/run_task",
            "filter",
            "id:in(id:a-0 | format 'a-1' as id | fields id) or id:b*"));
    TestClient.await(
        "the task is done", () -> Logs.ok(gateway.get("/delete/active_tasks")).equals("[]"));
    assertThat(Logs.find(gateway, "*")).containsExactly("a-0", "a-2", "a-3");

    nodes.getLast().restartWith("-httpListenAddr=" + Servers.address(nodes.getLast()));
    HttpResponse<String> refused = gateway.postForm("/delete/run_task", "filter", "*");
    assertThat(refused.statusCode()).isEqualTo(502);
    assertThat(refused.body()).contains("-internaldelete.enable");

    assertThat(Logs.find(gateway, "*")).as("no node began").hasSize(3);
  }

  @Test
  void aNodeRefusesWhatNoGatewayWrote() {
    TestServer node = servers.node("-internalinsert.maxRequestSize=1KB");
    RowBatchBuilder builder = new RowBatchBuilder(Tenant.DEFAULT);
    builder.set(builder.field("_msg"), Slice.of("x".repeat(2000)));
    builder.endRow(0, Slice.of("{}"));
    byte[] large = Envelopes.ofRows(List.of(builder.build()), true);
    byte[] damaged = Envelopes.ofRows(List.of(), true);
    damaged[damaged.length - 1] ^= 1;
    String path = Wire.INSERT + "?protocol=1&sender=a&number=1";

    assertThat(node.post(Wire.INSERT + "?version=v1", "rows").body())
        .contains("VictoriaLogs's own protocol");
    assertThat(node.post(Wire.INSERT + "?protocol=2", "").body())
        .contains("upgrade storage nodes before gateways");
    assertThat(node.post(path, "{\"_msg\":\"x\"}").body())
        .contains("does not come from a Cordwood gateway");
    assertThat(node.post(path, damaged).body()).contains("checksum");
    assertThat(node.post(path, large).statusCode()).isEqualTo(413);
    for (String body : List.of("", "null", "{}", "[1", "{\"expects\":{}}")) {
      assertThat(node.post(Wire.QUERY + "?protocol=1", body).statusCode()).as(body).isEqualTo(400);
    }
    assertThat(Logs.find(node, "*")).isEmpty();
  }
}
