package dev.cordwood.server.select.request;

import static dev.cordwood.server.select.Api.ENDLESS;
import static dev.cordwood.server.select.Api.SILENT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import tools.jackson.databind.JsonNode;

@Timeout(120)
class LimitsTest {
  private static final String STALLED = "waiting for its reader";
  private static final String COUNT = "* | count() n";
  private static final String LAST_CHUNK = "\r\n0\r\n\r\n";

  private static String rest(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), UTF_8);
  }

  private static void assertRefused(HttpResponse<String> reply, int status, String reason) {
    assertThat(reply.body()).contains(reason);
    assertThat(reply.statusCode()).isEqualTo(status);
  }

  @Test
  void aClosedConnectionCancelsItsQueryBeforeOrAfterTheFirstByte() throws IOException {
    try (TestServer server = TestServer.start("-search.maxQueryDuration=1h")) {
      try (Socket _ = Api.open(server, "query", "query", SILENT)) {
        Api.awaitStates(server, "running");
      }
      Api.awaitStates(server);
      try (Socket _ = Api.open(server, "query", "query", ENDLESS)) {
        Api.awaitStates(server, STALLED);
      }
      Api.awaitStates(server);
    }
  }

  @Test
  void aQueryEndsAtItsTimeoutAndVisiblySoInMidStream() throws IOException {
    try (TestServer server = TestServer.start("-search.maxQueryDuration=1s")) {
      assertRefused(Api.ask(server, "query", SILENT, "timeout", "50ms"), 503, "limit of 50ms");
      assertRefused(Api.ask(server, "query", SILENT, "timeout", "1h"), 503, "limit of 1s");
      try (Socket socket = Api.open(server, "query", "query", ENDLESS + " | filter =0")) {
        assertThat(rest(socket))
            .startsWith("HTTP/1.1 200")
            .contains("{\"_msg\":\"0\"}", "the reply is incomplete: the query took longer")
            .doesNotEndWith(LAST_CHUNK);
      }
    }
  }

  @Test
  void queriesBeyondTheLimitWaitTheirTurn() throws IOException {
    try (TestServer server =
        TestServer.start("-search.maxConcurrentRequests=1", "-search.maxQueueDuration=1m")) {
      Socket first = Api.open(server, "query", "query", SILENT);
      Api.awaitStates(server, "running");
      HttpResponse<String> impatient = Api.ask(server, "query", COUNT, "timeout", "50ms");
      assertRefused(impatient, 503, "-search.maxConcurrentRequests");
      assertThat(impatient.headers().firstValue("Retry-After")).isPresent();
      try (Socket second = Api.open(server, "query", "query", COUNT)) {
        Api.awaitStates(server, "running", "queued");
        assertThat(Api.metric(server, "vl_concurrent_select_current")).isEqualTo(1);
        first.close();
        assertThat(rest(second)).endsWith("{\"n\":\"0\"}\n");
      }
      assertThat(Api.metric(server, "vl_concurrent_select_capacity")).isEqualTo(1);
      assertThat(Api.metric(server, "vl_concurrent_select_limit_reached_total")).isEqualTo(2);
      assertThat(Api.metric(server, "vl_concurrent_select_limit_timeout_total")).isEqualTo(1);
    }
  }

  @Test
  void aStalledReaderUsesNeitherItsTimeNorItsTurn() throws Exception {
    try (TestServer server = TestServer.start("-search.maxConcurrentRequests=1");
        Socket slow =
            Api.open(server, "query", "query", "* | generate_sequence 1500000", "timeout", "3s")) {
      Api.awaitStates(server, STALLED);
      assertThat(Api.text(server, COUNT)).isEqualTo("{\"n\":\"0\"}\n");
      Thread.sleep(3100);
      assertThat(rest(slow).endsWith(LAST_CHUNK)).isTrue();
    }
  }

  @Test
  void theLongestStalledReaderMakesRoomWhenThereAreTooMany() throws IOException {
    try (TestServer server =
            TestServer.start("-search.maxConcurrentRequests=1", "-search.maxStalledRequests=1");
        Socket oldest = Api.open(server, "query", "query", ENDLESS)) {
      Api.awaitStates(server, STALLED);
      try (Socket _ = Api.open(server, "query", "query", ENDLESS + " | fields _msg")) {
        Api.awaitStates(server, STALLED, STALLED);
        assertThat(Api.text(server, COUNT)).isEqualTo("{\"n\":\"0\"}\n");
        Api.awaitStates(server, STALLED);
        assertThat(Api.active(server).get(0).get("query").asString()).endsWith("fields _msg");
        assertThat(rest(oldest).endsWith(LAST_CHUNK)).isFalse();
      }
    }
  }

  @Test
  void aReaderCannotStallForever() throws IOException {
    try (TestServer server = TestServer.start("-search.maxStallDuration=1s");
        Socket _ = Api.open(server, "query", "query", ENDLESS)) {
      Api.awaitStates(server, STALLED);
      Api.awaitStates(server);
    }
  }

  @Test
  void stalledReadersCannotKeepMostOfTheMemory() throws IOException {
    try (TestServer server = TestServer.start("-memory.allowedBytes=100MB");
        Socket _ =
            Api.open(
                server,
                "field_values",
                "query",
                "* | generate_sequence 20000 | format '" + "x".repeat(500) + "<_msg>'",
                "field",
                "_msg")) {
      Api.awaitStates(server, STALLED);
      assertThat(Api.metric(server, "cordwood_query_memory_bytes")).isGreaterThan(20e6);
      TestClient.await(
          "the memory is free", () -> Api.metric(server, "cordwood_query_memory_bytes") == 0);
    }
  }

  @Test
  void anAdministratorListsAndCancelsQueries() throws IOException {
    try (TestServer server = TestServer.start("-search.logSlowQueryDuration=1ns");
        Socket socket = Api.open(server, "query", "query", SILENT)) {
      Api.awaitStates(server, "running");
      JsonNode listed = Api.active(server).get(0);
      assertThat(listed.get("query").asString()).isEqualTo(SILENT);
      String cancel = "/internal/queries/cancel?id=" + listed.get("id").asString();
      Logs.ok(server.post(cancel, ""));
      assertThat(rest(socket)).startsWith("HTTP/1.1 400").contains("an administrator cancelled");
      assertRefused(server.post(cancel, ""), 404, "no open query");
      assertThat(Api.metric(server, "vl_slow_queries_total")).isEqualTo(1);
    }
  }

  @Test
  void slowQueriesAreLoggedWithTheirText() throws IOException {
    try (ServerProcess server = ServerProcess.start("-search.logSlowQueryDuration=200ms")) {
      Api.ask(server, "query", SILENT, "timeout", "300ms");
      TestClient.await("it is logged", () -> server.log().contains("a slow query took"));
      assertThat(server.log()).contains("/select/logsql/query of tenant 0:0", SILENT);
    }
  }

  @Test
  void lengthAndTimeRangeAreLimited() {
    try (TestServer server =
        TestServer.start("-search.maxQueryLen=50", "-search.maxQueryTimeRange=1d")) {
      assertRefused(
          Api.ask(server, "query", "é".repeat(26)),
          400,
          "has 52 bytes, and -search.maxQueryLen allows 50");
      for (String wide : List.of("*", "_time:25h", "_time:1h or a", "_time:1h | union (a)")) {
        assertRefused(Api.ask(server, "query", wide), 400, "-search.maxQueryTimeRange allows 1d");
      }
      assertThat(Api.text(server, "_time:1d")).isEmpty();
      assertThat(Api.text(server, "* | union (a)", "start", "1h")).isEmpty();
      Logs.ok(Api.ask(server, "hits", "*", "start", "1d", "end", "now", "step", "7h"));
    }
  }

  @Test
  void scansAreMetered() {
    try (TestServer server = TestServer.start()) {
      Logs.store(server, Logs.lines(Logs.ids("a", 40), Logs.daysAgo(1)));
      server.restart();
      Api.text(server, "*");
      assertThat(Api.metric(server, "vl_storage_per_query_processed_rows_sum")).isEqualTo(40);
      assertThat(Api.metric(server, "vl_storage_per_query_processed_blocks_bucket{le=\"1.0\"}"))
          .isEqualTo(1);
      assertThat(Api.metric(server, "vl_storage_per_query_total_read_bytes_sum")).isPositive();
    }
  }
}
