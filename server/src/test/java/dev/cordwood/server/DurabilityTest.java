package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.Socket;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class DurabilityTest {
  /** Small memtables, so that flushes and merges run all the time. */
  private static final String LITTLE_MEMORY = "-memory.allowedBytes=2MB";

  @Test
  void killsLoseAndDoubleNoAcknowledgedRow() throws Exception {
    Random random = new Random(9);
    try (ServerProcess server = ServerProcess.start(LITTLE_MEMORY);
        Writers writers = new Writers()) {
      for (int kill = 0; kill < 15; kill++) {
        writers.resume(server).awaitMore(1 + random.nextInt(10_000));
        if (kill % 3 == 0) {
          Logs.ok(server.post("/internal/force_merge", ""));
        }
        Thread.sleep(random.nextInt(30));
        server.kill();
        writers.pause();
        server.restart();
        writers.check(server);
      }
      assertThat(Logs.partFiles(server.dataPath())).isNotEmpty();
      server.kill();
      assertThat(Program.cordwood("check", "-storageDataPath=" + server.dataPath()).succeeded())
          .contains("is sound");
    }
  }

  @Test
  void sigtermFinishesRunningWritesAndExitsCleanly() throws Exception {
    String line = Logs.line("slow", Logs.daysAgo(0), "prod");
    String head =
        "POST /insert/jsonline HTTP/1.1\r\nAccountID: 1\r\nExpect: 100-continue\r\nContent-Length: "
            + line.length();
    try (ServerProcess server = ServerProcess.start("-http.maxGracefulShutdownDuration=1m");
        Writers writers = new Writers();
        Socket slow = server.connect(head + "\r\n\r\n")) {
      assertThat(slow.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 100");
      writers.resume(server).awaitMore(5000);
      server.terminate();
      TestClient.await("the server drains", () -> server.get("/health").statusCode() == 503);
      slow.getOutputStream().write(line.getBytes(UTF_8));
      assertThat(slow.getInputStream().readAllBytes()).asString(UTF_8).contains("HTTP/1.1 200");
      assertThat(server.awaitExit()).isZero();
      assertThat(server.log()).endsWith("stopped\n").doesNotContain("\terror\t");
      assertThat(server.dataPath().resolve("wal")).isEmptyDirectory();
      writers.pause();
      server.restart();
      writers.check(server);
      assertThat(Logs.find(server, "*", "AccountID", "1")).containsExactly("slow");
    }
  }

  @Test
  void queriesBesideFlushesAndMergesSeeEachRowOnce() throws Exception {
    try (TestServer server = TestServer.start(LITTLE_MEMORY);
        Writers writers = new Writers().resume(server)) {
      for (int round = 0; round < 12; round++) {
        String chore = round % 2 == 0 ? "/internal/force_flush" : "/internal/force_merge?wait=1";
        CompletableFuture<String> work =
            CompletableFuture.supplyAsync(() -> Logs.ok(server.post(chore, "")));
        do {
          Set<String> before = writers.acknowledged();
          Writers.checkOnceEach(Logs.find(server, "*"), before);
        } while (!work.isDone());
        work.get();
      }
      writers.pause();
      writers.check(server);
      assertThat(server.storage().stats().merges().count()).isPositive();
    }
  }
}
