package dev.cordwood.server.select.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import tools.jackson.databind.JsonNode;

@Timeout(120)
class TailTest {
  @AutoClose
  private final TestServer server =
      TestServer.start(
          "-search.maxConcurrentRequests=1", "-search.maxLiveTails=2", "-memory.allowedBytes=64MB");

  /** Returns once the headers have come. */
  private InputStream open(String encoding, String... fields) {
    HttpResponse<InputStream> reply =
        server.send(
            server
                .request(
                    "/select/logsql/tail?" + TestClient.encode(fields), "Accept-Encoding", encoding)
                .build(),
            BodyHandlers.ofInputStream());
    assertThat(reply.headers().firstValue("Content-Type")).hasValue("application/x-ndjson");
    return reply.body();
  }

  private BufferedReader tail(String... fields) {
    return new BufferedReader(new InputStreamReader(open("identity", fields), UTF_8));
  }

  private static List<String> ids(BufferedReader tail, int count) throws IOException {
    List<String> ids = new ArrayList<>();
    while (ids.size() < count) {
      ids.add(Api.parse(tail.readLine()).get("id").asString());
    }
    return ids;
  }

  @Test
  void rowsArePushedOnceWhateverTheirTimes() throws IOException {
    Instant now = Instant.now();
    Logs.store(server, Logs.line("before", now, "prod"));
    try (BufferedReader tail = tail("query", "env:prod", "timeout", "1s")) {
      for (Instant time : List.of(now, now, Logs.daysAgo(3), now.plusSeconds(3600))) {
        Logs.store(server, Logs.line("other-tenant", time, "prod"), "AccountID", "1");
        Logs.store(
            server, Logs.line("unmatched", time, "dev") + Logs.line("at " + time, time, "prod"));
        assertThat(ids(tail, 1)).containsExactly("at " + time);
      }
      assertThat(Api.metric(server, "vl_live_tailing_requests")).isEqualTo(1);
      assertThat(Api.ids(server, "id:before")).as("a tail takes no query's turn").hasSize(1);
    }
    TestClient.await("the tail ends", () -> Api.metric(server, "vl_live_tailing_requests") == 0);
  }

  @Test
  void historyMeetsLiveRowsWithNoGapAndNoRepeat() throws Exception {
    List<String> sent = Logs.ids("row", 400);
    Logs.store(server, Logs.line("too-old", Logs.daysAgo(2), "prod"));
    CountDownLatch begun = new CountDownLatch(50);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (String id : sent) {
                Logs.store(server, Logs.line(id, Instant.now(), "prod"));
                begun.countDown();
              }
            });
    begun.await();
    try (BufferedReader tail = tail("query", "*", "start_offset", "1h")) {
      assertThat(ids(tail, sent.size())).isEqualTo(sent);
    }
    writer.get();
  }

  @Test
  void pipesSubqueriesAndRestrictionsApply() throws Exception {
    Api.store(server, "{'watched':'a'}");
    String query =
        "_time:5m app:in(watched:* | rename watched as app | fields app) | format '<id><pin>!' as z | fields z, id";
    try (BufferedReader tail =
        tail(
            "query",
            query,
            "extra_filters",
            "-id:no",
            "hidden_fields_filters",
            "pin",
            "timeout",
            "1s")) {
      Thread.sleep(1100);
      Api.store(
          server,
          "{'app':'b','id':'b'}",
          "{'app':'a','id':'no'}",
          "{'app':'a','id':'yes','pin':1}");
      assertThat(tail.readLine()).isEqualTo("{\"z\":\"yes!\",\"id\":\"yes\"}");
    }
  }

  @Test
  void aJoinKeepsItsOtherSideThoughTheFilesGo() throws IOException {
    Api.store(server, "{'app':'a','owner':'ann'}");
    server.storage().flush();
    try (BufferedReader tail = tail("query", "id:* | join by (app) (owner:*) | fields id, owner")) {
      Api.store(server, "{'app':'b'}");
      server.storage().flush();
      server.storage().merge();
      Api.store(server, "{'app':'a','id':'1'}");
      assertThat(tail.readLine()).isEqualTo("{\"id\":\"1\",\"owner\":\"ann\"}");
    }
  }

  @Test
  void aCompressedTailIsNotHeldBackAndEndsWholeAtShutdown() throws IOException {
    try (InputStream tail = new GZIPInputStream(open("gzip", "query", "* | fields id"))) {
      Api.store(server, "{'id':'a'}");
      assertThat(new String(tail.readNBytes(11), UTF_8)).isEqualTo("{\"id\":\"a\"}\n");
      server.stop();
      assertThat(tail.read()).isEqualTo(-1);
    }
  }

  @Test
  void aTailThatFallsBehindHoldsUpNoWriterAndIsToldWhatItMissed() throws IOException {
    int sent = 0;
    try (BufferedReader tail = tail("query", "*")) {
      for (int batch = 0; batch < 60; batch++) {
        String[] lines = new String[500];
        for (int i = 0; i < lines.length; i++) {
          lines[i] = "{'id':'%d','_msg':'%s'}".formatted(sent, ("row " + sent++).repeat(100));
        }
        Api.store(server, lines);
      }
      long shown = 0;
      long skipped = 0;
      for (int id = -1; id < sent - 1; ) {
        JsonNode row = Api.parse(tail.readLine());
        if (row.has("cordwood_notice")) {
          skipped +=
              Long.parseLong(
                  row.get("_msg").asString().replaceAll(".*skipped (\\d+) rows.*_time:.*", "$1"));
        } else {
          id = row.get("id").asInt();
          shown++;
        }
      }
      assertThat(skipped).isPositive();
      assertThat(shown + skipped).isEqualTo(sent);
    }
  }

  @Test
  void whatCannotBeFollowedIsRefusedBeforeAnyRow() throws IOException {
    for (String pipe : List.of("count()", "sort by (_time)", "limit 1", "uniq (a)")) {
      HttpResponse<String> reply = Api.ask(server, "tail", "* | " + pipe, "start_offset", "1h");
      assertThat(reply.statusCode()).isEqualTo(400);
      assertThat(reply.body()).contains("a live tail cannot use the pipe");
    }
    assertThat(
            Api.ask(server, "tail", "a:in(" + Api.SILENT + " | fields a)", "timeout", "50ms")
                .body())
        .contains("subqueries or history took longer");
    try (BufferedReader _ = tail("query", "*");
        BufferedReader _ = tail("query", "*")) {
      assertThat(Api.ask(server, "tail", "*").body()).contains("-search.maxLiveTails allows 2");
    }
  }
}
