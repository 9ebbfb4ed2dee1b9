package dev.cordwood.server.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.Writers;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Kills each process of a cluster in turn, under steady writes and queries. */
@Timeout(400)
class KillTest {
  private static final List<String> SMALL = List.of("-Xmx256m", "-XX:+UseSerialGC");

  @AutoClose private final Servers servers = new Servers();
  private final AtomicInteger completeAnswers = new AtomicInteger();
  private volatile boolean mayFail;
  private volatile boolean done;

  private ServerProcess start(String... flags) throws IOException {
    return servers.own(
        ServerProcess.start(
            SMALL, Servers.with(flags, "-httpListenAddr=127.0.0.1:" + Servers.freePort())));
  }

  /** Every answer must have each row that was acknowledged before its question, and none twice. */
  private Future<?> keepAsking(TestClient gateway, Writers writers) {
    return CompletableFuture.runAsync(
        () -> {
          while (!done) {
            boolean excused = mayFail;
            Set<String> before = writers.acknowledged();
            HttpResponse<String> reply = null;
            try {
              reply = Api.ask(gateway, "query", "* | stats by (id) count() n");
            } catch (UncheckedIOException e) {
              assertThat(excused || mayFail).as("%s", e).isTrue();
            }
            if (reply != null && (reply.statusCode() == 200 || !(excused || mayFail))) {
              List<String> ids =
                  Logs.ok(reply)
                      .lines()
                      .map(row -> row.replaceAll("^\\{\"id\":\"|\",\"n\":\"1\"}$", ""))
                      .toList();
              Writers.checkOnceEach(ids, before);
              completeAnswers.incrementAndGet();
            }
            LockSupport.parkNanos(100_000_000);
          }
        },
        Thread::startVirtualThread);
  }

  private void awaitAnswers(Future<?> asker) throws Exception {
    int wanted = completeAnswers.get() + 2;
    TestClient.await(
        "queries are answered", () -> asker.isDone() || completeAnswers.get() >= wanted);
    if (asker.isDone()) {
      asker.get();
    }
  }

  @Test
  void withKafkaAndTwoGroupsNothingIsLostDoubledOrUnreadable(@TempDir Path folder)
      throws Exception {
    Broker broker = servers.own(new Broker(folder));
    String topic = broker.newTopic(4);
    List<ServerProcess> nodes = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (int at = 0; at < 4; at++) {
      nodes.add(start(broker.flags(topic, "-kafka.partitions=" + (at % 2 == 0 ? "0-1" : "2-"))));
      names.add("g" + at / 2 + "/" + Servers.address(nodes.getLast()));
    }
    ServerProcess gateway = start(broker.flags(topic, "-storageNode=" + String.join(",", names)));
    try (Writers writers = new Writers().undeterred().resume(gateway)) {
      writers.awaitMore(500);
      Future<?> asker = keepAsking(gateway, writers);
      for (ServerProcess node : nodes) {
        node.kill();
        writers.awaitMore(500);
        awaitAnswers(asker);
        node.restart();
        // It waits until every node has caught up.
        TestClient.await(
            "the copy is whole again",
            () -> gateway.post("/internal/force_flush", "").statusCode() == 200);
        writers.awaitMore(200);
      }

      mayFail = true;
      gateway.restart();
      mayFail = false;
      writers.awaitMore(500);
      awaitAnswers(asker);

      broker.kill();
      awaitAnswers(asker);
      broker.restart();
      writers.awaitMore(500);
      awaitAnswers(asker);

      done = true;
      asker.get();
      writers.pause();
      writers.check(gateway);
      Logs.ok(gateway.post("/internal/force_flush", ""));
      for (int shard = 0; shard < 2; shard++) {
        assertThat(Logs.find(nodes.get(shard), "*"))
            .isNotEmpty()
            .isEqualTo(Logs.find(nodes.get(shard + 2), "*"));
      }
    } finally {
      done = true;
    }
  }

  @Test
  void withoutKafkaNodesThatReturnInTimeLoseAndDoubleNothing() throws Exception {
    List<ServerProcess> nodes = List.of(start(), start());
    ServerProcess gateway = start(Servers.storageNodes(nodes), "-insert.resendDuration=2m");
    try (Writers writers = new Writers().undeterred().resume(gateway)) {
      writers.awaitMore(500);
      // A query fails while a node is down; one that succeeds must be complete.
      mayFail = true;
      Future<?> asker = keepAsking(gateway, writers);
      for (ServerProcess process : List.of(nodes.getFirst(), nodes.getLast(), gateway)) {
        process.restart();
        writers.awaitMore(500);
        awaitAnswers(asker);
      }
      done = true;
      asker.get();
      writers.pause();
      writers.check(gateway);
    } finally {
      done = true;
    }
  }
}
