package dev.cordwood.server.select.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.WebSocketClient;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.Api;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.Search;
import dev.cordwood.storage.block.TimeRange;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class WebSocketTailTest {
  @AutoClose private final Servers servers = new Servers();
  private final List<TestServer> stores = new ArrayList<>();

  /** A server whose route /tail sends each row's id and message. */
  private TestServer start(boolean gateway, String... flags) {
    for (int i = 0; i < (gateway ? 2 : 1); i++) {
      stores.add(servers.own(TestServer.start(flags)));
    }
    TestServer server = gateway ? servers.gateway(stores, flags) : stores.getFirst();
    Selection selection = server.selection();
    Consumer<Search> tail =
        search ->
            selection
                .tails()
                .overWebSocket(
                    search,
                    search.request(),
                    new TimeRange(search.parameters().now() - Durations.DAY, Long.MAX_VALUE),
                    search.parameters().count("newest"),
                    () -> WebSocketTailTest::messages,
                    notice ->
                        Optional.ofNullable(notice.skipped())
                            .map(skipped -> ("skipped " + skipped.rows()).getBytes(UTF_8)));
    server.routes().add(Access.READ, Routes.GET, selection.searches().handler(tail), "/tail");
    return server;
  }

  private static Iterator<byte[]> messages(Batch batch) {
    assertThat(batch.fieldNames()).noneMatch(name -> name.contains("rank"));
    return IntStream.of(batch.rows())
        .limit(batch.count())
        .mapToObj(row -> batch.column("id").string(row) + " " + batch.column("_msg").string(row))
        .map(text -> text.getBytes(UTF_8))
        .toList()
        .iterator();
  }

  private static String path(String query, int newest) {
    return "/tail?" + TestClient.encode("query", query, "newest", Integer.toString(newest));
  }

  private static List<String> ids(WebSocketClient tail, int count) throws InterruptedException {
    List<String> ids = new ArrayList<>();
    while (ids.size() < count) {
      ids.add(tail.next().split(" ", 2)[0]);
    }
    return ids;
  }

  private void awaitNoTails(TestServer server) {
    Stream.concat(Stream.of(server), stores.stream())
        .forEach(
            each ->
                TestClient.await(
                    "the tail ends", () -> Api.metric(each, "vl_live_tailing_requests") == 0));
  }

  private static void flood(TestServer server, int batches) {
    for (int batch = 0, sent = 0; batch < batches; batch++) {
      String[] lines = new String[500];
      for (int i = 0; i < lines.length; i++) {
        lines[i] = "{'id':'%d','_msg':'%s'}".formatted(sent, ("row " + sent++).repeat(100));
      }
      Api.store(server, lines);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theNewestRowsThatPassThePipesComeFirst(boolean gateway) throws Exception {
    TestServer server = start(gateway, "-search.maxLiveTails=2");
    Instant now = Instant.now();
    Logs.store(stores.getFirst(), Logs.line("too-old", Logs.daysAgo(3), "prod"));
    for (int i = 0; i < 6; i++) {
      Instant time = now.minusSeconds(100 - i);
      Logs.store(
          stores.get(i % stores.size()),
          Logs.lines(List.of(i + "b", i + "a"), time) + Logs.line("unmatched", time, "dev"));
    }
    // The pipe is not one that may run twice.
    String query = "* | format '<id>@<env>' as id | filter id:~'prod$'";
    try (WebSocketClient five = WebSocketClient.open(server, path(query, 5));
        WebSocketClient all = WebSocketClient.open(server, path(query, 100))) {
      Logs.store(
          server, Logs.line("unmatched", now, "dev") + Logs.line("late", Logs.daysAgo(2), "prod"));
      assertThat(ids(five, 6))
          .containsExactly("3a@prod", "4b@prod", "4a@prod", "5b@prod", "5a@prod", "late@prod");
      assertThat(ids(all, 13)).startsWith("0b@prod").endsWith("5a@prod", "late@prod");
      assertThat(WebSocketClient.status(server, path("*", 0))).isEqualTo(503);
      five.socket().sendClose(1000, "").join();
      assertThat(five.closing()).isEqualTo("1000");
    }
    awaitNoTails(server);

    for (String refused : List.of("* | count()", "* | join by (id) (*)", "(")) {
      assertThat(WebSocketClient.status(server, path(refused, 1))).isEqualTo(400);
    }
    assertThat(server.get(path("*", 1)).body()).contains("is a WebSocket");

    try (WebSocketClient cancelled = WebSocketClient.open(server, path("*", 0))) {
      String id = Api.parse(server.get("/internal/queries").body()).get(0).get("id").asString();
      Logs.ok(server.postForm("/internal/queries/cancel", "id", id));
      assertThat(cancelled.closing()).isEqualTo("1011 an administrator cancelled the query");
    }
    try (WebSocketClient stopped = WebSocketClient.open(server, path("*", 0))) {
      Logs.store(server, Logs.line("live", now, "prod"));
      assertThat(ids(stopped, 1)).containsExactly("live");
      server.stop();
      assertThat(stopped.closing()).isEqualTo("1001 the server is stopping");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void historyMeetsLiveRowsWithNoGapAndNoRepeat(boolean gateway) throws Exception {
    TestServer server = start(gateway);
    // Each node has many batches of older rows, of which the gateway needs only a few.
    for (TestServer store : stores) {
      Logs.store(
          store,
          Logs.lines(
              Logs.ids("old", 30_000), Instant.now().minusSeconds(60 + stores.indexOf(store))));
    }
    List<String> sent = Logs.ids("row", 150);
    CountDownLatch begun = new CountDownLatch(20);
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; i < sent.size(); i++) {
                Logs.store(
                    stores.get(i % stores.size()), Logs.line(sent.get(i), Instant.now(), "prod"));
                begun.countDown();
              }
            });
    begun.await();
    try (WebSocketClient tail = WebSocketClient.open(server, path("*", 30_000))) {
      List<String> got = new ArrayList<>();
      while (got.size() < sent.size()) {
        ids(tail, 1).stream().filter(id -> id.startsWith("row")).forEach(got::add);
      }
      assertThat(got).containsExactlyInAnyOrderElementsOf(sent);
      writer.get();
      for (TestServer store : stores) {
        Logs.store(store, Logs.line("last", Instant.now(), "prod"));
        assertThat(ids(tail, 1)).containsExactly("last");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReaderThatFallsBehindIsToldHowManyRowsItMissed(boolean gateway) throws Exception {
    TestServer server = start(gateway, "-memory.allowedBytes=128MB", "-select.disableCompression");
    try (WebSocketClient tail = WebSocketClient.stalled(server, path("*", 0))) {
      flood(stores.getFirst(), 100);
      tail.resume();
      long skipped = 0;
      long shown = 0;
      for (String message = ""; !message.startsWith("49999 ") || shown + skipped < 50_000; ) {
        String next = tail.next();
        if (next.startsWith("skipped ")) {
          skipped += Long.parseLong(next.substring("skipped ".length()));
        } else {
          message = next;
          shown++;
        }
      }
      assertThat(skipped).isPositive();
      assertThat(shown + skipped).isEqualTo(50_000);
    }
  }

  @Test
  void aReaderThatStallsForTooLongIsCutOff() {
    TestServer server = start(false, "-search.maxStallDuration=1s");
    try (WebSocketClient _ = WebSocketClient.stalled(server, path("*", 0))) {
      flood(server, 40);
      awaitNoTails(server);
    }
  }
}
