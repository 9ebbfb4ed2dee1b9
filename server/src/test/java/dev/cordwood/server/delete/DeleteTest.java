package dev.cordwood.server.delete;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import tools.jackson.databind.JsonNode;

@Timeout(120)
class DeleteTest {
  @AutoClose private final TestServer server = TestServer.start("-delete.enable");

  private String start(String filter) {
    return Api.parse(Logs.ok(server.postForm("/delete/run_task", "filter", filter)))
        .get("task_id")
        .asString();
  }

  private JsonNode tasks() {
    return Api.parse(Logs.ok(server.get("/delete/active_tasks")));
  }

  private void awaitDone() {
    TestClient.await("no task is left", () -> tasks().isEmpty());
  }

  private long bytesOnDisk() {
    try (Stream<Path> files = Files.walk(server.dataPath())) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Cuts the only part short, so that tasks fail, and gives what puts it back. */
  private Closeable damage() throws IOException {
    server.stop();
    Path part = Logs.partFiles(server.dataPath()).getFirst();
    byte[] sound = Files.readAllBytes(part);
    Files.write(part, Arrays.copyOf(sound, 100));
    server.restart();
    return () -> {
      server.stop();
      Files.write(part, sound);
      server.restart();
    };
  }

  @Test
  void onlyTheTenantsMatchingRowsGo() {
    String lines =
        Logs.line("a", Logs.daysAgo(1), "prod")
            + Logs.line("b", Logs.daysAgo(1), "dev")
            + Logs.line("c", Logs.daysAgo(2), "dev");
    Logs.store(server, lines);
    Logs.store(server, lines, "AccountID", "1");
    start("env:in(id:b | fields env)");
    awaitDone();
    server.restart();
    assertThat(Logs.find(server, "*")).containsExactly("a");
    assertThat(Logs.find(server, "*", "AccountID", "1")).containsExactly("a", "b", "c");
  }

  @Test
  void theBytesLeaveTheDisk() {
    Random random = new Random(1);
    List<String> secrets =
        Stream.generate(() -> "secret " + new BigInteger(800, random).toString(36))
            .limit(5000)
            .toList();
    Logs.store(
        server, Logs.lines(secrets, Logs.daysAgo(1)) + Logs.line("kept", Logs.daysAgo(1), "prod"));
    assertThat(bytesOnDisk()).isGreaterThan(500_000);
    start("id:secret");
    awaitDone();
    TestClient.await("the files are gone", () -> bytesOnDisk() < 10_000);
    assertThat(Logs.find(server, "*")).containsExactly("kept");
  }

  @Test
  void aTaskOutlivesARestartWithItsTimesFixed() throws Exception {
    Logs.store(server, Logs.line("old", Logs.daysAgo(3), "prod"));
    try (Closeable _ = damage()) {
      String id = start("_time:>1h or id:later");
      TestClient.await("the task fails", () -> tasks().get(0).has("error"));
      assertThat(tasks().get(0).toString())
          .contains(
              id,
              "\"filter\":\"_time:>1h or id:later\"",
              "\"tenant_ids\":[{\"account_id\":0,\"project_id\":0}]");
      Instant accepted = Instant.parse(tasks().get(0).get("start_time").asString());
      Logs.store(server, Logs.line("recent", accepted.minusSeconds(3600).plusNanos(1), "prod"));
      Logs.store(server, Logs.line("later", accepted.plusNanos(1), "prod"));
    }
    awaitDone();
    assertThat(Logs.find(server, "*")).containsExactly("later", "recent");
  }

  @Test
  void aStoppedTaskDoesNotComeBack() throws IOException {
    Logs.store(server, Logs.line("a", Logs.daysAgo(3), "prod"));
    try (Closeable _ = damage()) {
      String id = start("*");
      assertThat(tasks()).hasSize(1);
      Logs.ok(server.get("/delete/stop_task?task_id=" + id));
    }
    assertThat(tasks()).isEmpty();
    assertThat(Logs.find(server, "*")).containsExactly("a");
  }

  @Test
  void badOrUnwantedRequestsDeleteNothing() {
    Logs.store(server, Logs.line("a", Logs.daysAgo(1), "prod"));
    for (String filter : List.of("", "a:(", "* | limit 1")) {
      assertThat(server.postForm("/delete/run_task", "filter", filter).statusCode()).isEqualTo(400);
    }
    assertThat(server.get("/delete/run_task?filter=*", "Sec-Fetch-Site", "cross-site").statusCode())
        .isEqualTo(403);
    assertThat(tasks()).isEmpty();
    server.restartWith();
    HttpResponse<String> off = server.get("/delete/run_task?filter=*");
    assertThat(off.statusCode()).isEqualTo(400);
    assertThat(off.body()).contains("-delete.enable");
    assertThat(Logs.find(server, "*")).containsExactly("a");
  }
}
