package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ingest.Sender;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Requests that would not fit in a heap of 256 MB either finish or are refused with the reason. */
class SmallHeapTest {
  private static final int STREAMS = 1_000_000;
  private static final int ROWS = 2 * STREAMS;
  private static final int ROWS_PER_REQUEST = 250_000;
  private static final String OTHER_TENANT = "7";

  @AutoClose private static ServerProcess server;

  @BeforeAll
  static void storeAMillionStreams() throws IOException {
    server =
        ServerProcess.start(
            List.of("-Xmx256m"), "-search.maxQueryDuration=5m", "-search.maxQueueDuration=5m");
    for (int first = 0; first < ROWS; first += ROWS_PER_REQUEST) {
      StringBuilder lines = new StringBuilder();
      for (int row = first; row < first + ROWS_PER_REQUEST; row++) {
        lines.append("{\"_msg\":\"m\",\"env\":\"pod-").append(row % STREAMS);
        lines.append("\",\"id\":\"a-key-of-some-length-").append(row).append("\"}\n");
      }
      Logs.store(server, lines.toString());
    }
  }

  @AfterEach
  void theServerIsUnharmed() {
    assertThat(server.log()).doesNotContain("\terror\t");
    assertThat(Logs.ok(query("* | count() n"))).isEqualTo(count(ROWS));
  }

  private static HttpResponse<String> query(String text) {
    return server.postForm("/select/logsql/query", "query", text);
  }

  private static String count(int number) {
    return "{\"n\":\"" + number + "\"}\n";
  }

  @Test
  void severalGroupingsOfMillionsOfKeysFinishTogether() throws Exception {
    try (ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
      List<Future<String>> replies =
          Stream.of("stats by (id) count()", "stats by (id, env) count()", "uniq by (id)")
              .map(pipe -> clients.submit(() -> Logs.ok(query("* | " + pipe + " | count() n"))))
              .toList();
      for (Future<String> reply : replies) {
        assertThat(reply.get()).isEqualTo(count(ROWS));
      }
    }
  }

  @Test
  void aGroupThatCannotBeSplitIsRefused() {
    HttpResponse<String> reply = query("* | format '<id><id><id><id>' as wide | uniq_values(wide)");
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains("one group of stats needs", "of memory");
  }

  @Test
  void aMillionStreamsAreToldApart() {
    assertThat(Logs.ok(query("* | uniq by (_stream) | count() n"))).isEqualTo(count(STREAMS));
    assertThat(Logs.find(server, "{env=\"pod-77\"}"))
        .containsExactly("a-key-of-some-length-1000077", "a-key-of-some-length-77");
  }

  @Test
  void aGzippedLineOfAGigabyteCostsOnlyItself() {
    byte[] megabyte = Sender.gzip("x".repeat(1 << 20).getBytes(UTF_8));
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    body.writeBytes(Sender.gzip("{\"big\":\"".getBytes(UTF_8)));
    for (int i = 0; i < 1024; i++) {
      body.writeBytes(megabyte);
    }
    body.writeBytes(Sender.gzip("\"}\n{\"id\":\"after\"}\n".getBytes(UTF_8)));
    assertThat(
            Logs.ok(server.post("/insert/jsonline", body.toByteArray(), "AccountID", OTHER_TENANT)))
        .contains("\"accepted\":1,\"refused\":1", "-insert.maxLineSizeBytes");
    assertThat(Logs.find(server, "id:after", "AccountID", OTHER_TENANT)).containsExactly("after");
  }

  @Test
  void deeplyNestedJsonCostsOnlyItsRow() {
    String deep = "{\"a\":".repeat(200_000) + 1 + "}".repeat(200_000);
    assertThat(Logs.ok(Logs.send(server, deep + "\n{\"id\":\"flat\"}", "AccountID", OTHER_TENANT)))
        .contains("\"accepted\":1,\"refused\":1", "nest");
  }

  @Test
  void deeplyNestedQueriesAreRefused() {
    for (String text :
        List.of(
            "(".repeat(8000) + "a" + ")".repeat(8000),
            "a:in(".repeat(1000) + "*" + "|keep a)".repeat(1000),
            "* | math " + "(".repeat(8000) + 1 + ")".repeat(8000))) {
      HttpResponse<String> reply = query(text);
      assertThat(reply.statusCode()).as(reply::body).isEqualTo(400);
      assertThat(reply.body()).contains("nest");
    }
  }

  @Test
  void billionsOfBucketsAreRefused() {
    String everyNanosecond = "/select/logsql/hits?query=*&step=1ns&start=1d";
    HttpResponse<String> closedRange = server.get(everyNanosecond + "&end=now");
    assertThat(closedRange.statusCode()).isEqualTo(400);
    assertThat(closedRange.body()).contains("raise step");
    // Without an end, only the rows tell how many buckets there are.
    HttpResponse<String> openRange = server.get(everyNanosecond);
    assertThat(openRange.statusCode()).isEqualTo(400);
    assertThat(openRange.body()).contains("the reply needs", "of memory");
  }
}
