package dev.cordwood.server.select.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.ZstdInputStream;
import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RowsRouteTest {
  @AutoClose private static final TestServer SERVER = TestServer.start();

  @BeforeAll
  static void store() {
    Api.store(
        SERVER, "{'_time':'2026-01-05T10:00:00Z','_msg':'a \\'b\\'','z':1,'A':2,'kind':'one'}");
    Api.store(
        SERVER,
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    "{'_time':'2026-01-06T10:00:%02d.5Z','_msg':'m','id':'r%d','app':'%s','pin':'%d'}"
                        .formatted(i, i, i % 2 == 0 ? "even" : "odd", i))
            .toArray(String[]::new));
  }

  @Test
  void keysAreSortedUnlessAPipeOrdersThem() {
    assertThat(Api.text(SERVER, "kind:one | delete _stream_id, kind"))
        .isEqualTo(
            """
            {"A":"2","_msg":"a \\"b\\"","_stream":"{}","_time":"2026-01-05T10:00:00Z","z":"1"}
            """);
    assertThat(Api.text(SERVER, "* | fields z, gone, A")).isEqualTo("{\"z\":\"1\",\"A\":\"2\"}\n");
    assertThat(Api.text(SERVER, "* | fields z*, A")).isEqualTo("{\"A\":\"2\",\"z\":\"1\"}\n");
  }

  @Test
  void everyValueComesBackWhateverItsEncoding() {
    Random random = new Random(3);
    List<String> odd = List.of("", "\"", "\\", "\n\t\u0001", "é🌲", "plain");
    List<JsonNode> sent = new ArrayList<>();
    for (int i = 0; i < 6000; i++) {
      var row = Api.parse("{}").asObject().put("id", Integer.toString(i)).put("same", "a\"b");
      row.put(
          "_msg", "user " + random.nextInt() + " said \"" + odd.get(i % odd.size()) + "\" twice");
      row.put("few\"", odd.get(random.nextInt(odd.size())));
      row.put("many", Long.toString(random.nextLong(), 36) + odd.get(random.nextInt(odd.size())));
      row.put("price", i % 7 == 0 ? "" : "-" + random.nextInt(1, 99999) + ".50");
      sent.add(row.removeIf(value -> value.asString().isEmpty()));
    }
    try (TestServer server = TestServer.start()) {
      Logs.store(server, sent.stream().map(JsonNode::toString).collect(Collectors.joining("\n")));
      for (int round = 0; round < 2; round++) {
        assertThat(new HashSet<>(Api.rows(server, "* | delete _time, _stream*")))
            .isEqualTo(new HashSet<>(sent));
        server.restart();
      }
    }
  }

  @Test
  void aLimitGivesTheNewestRowsEvenIfTheirTimeIsNotShown() {
    assertThat(Api.ids(SERVER, "id:* | fields id", "limit", "3", "offset", "1"))
        .containsExactly("r10", "r9", "r8");
    assertThat(Api.ids(SERVER, "id:* | copy app as a | filter a:even | fields id", "limit", "2"))
        .containsExactly("r10", "r8");
    assertThat(Api.ids(SERVER, "id:* | sort by (_time)", "limit", "2", "offset", "1"))
        .containsExactly("r1", "r2");
  }

  @Test
  void grafanaShowsTheContextOfARowByItsStreamId() {
    JsonNode row = Api.rows(SERVER, "id:=r5").getFirst();
    String stream = "_stream_id:" + row.get("_stream_id");
    String time = row.get("_time").asString();
    assertThat(
            Api.ids(
                SERVER,
                stream + " _time:<=" + time + " | sort by (_time) desc limit 50",
                "limit",
                "1000"))
        .containsExactly("r5", "r3", "r1");
    assertThat(
            Api.ids(
                SERVER,
                stream + " _time:>" + time + " | sort by (_time) asc limit 2",
                "limit",
                "1000"))
        .containsExactly("r7", "r9");
    assertThat(Api.json(SERVER, "stream_ids", "app:odd").get("values").findValues("value"))
        .containsExactly(row.get("_stream_id"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id:=r0 | union (*)",
        "id:in(options(ignore_global_time_filter=true) * | fields id)",
        "id:=r0 | join by (_msg) (* | rename id as other, pin as leak, app as its)",
        "id:=r2 | stream_context before 9 after 9"
      })
  void aProxysFiltersBindSubqueries(String query) {
    assertThat(
            Api.text(
                SERVER,
                query,
                "extra_stream_filters",
                "{\"app\":\"even\"}",
                "hidden_fields_filters",
                "pi*"))
        .contains("even")
        .doesNotContain("odd", "\"pin\"", "leak");
  }

  @Test
  void extraFiltersBindTheNeighboursOfARow() {
    assertThat(
            Api.ids(
                SERVER,
                "id:=r4 | stream_context before 1 after 1 | filter id:*",
                "extra_filters",
                "-id:r2"))
        .containsExactly("r0", "r4", "r6");
  }

  @Test
  void aUsersArgumentCannotPushAProxysAside() {
    String hidden = "hidden_fields_filters";
    assertThat(Api.text(SERVER, "id:=r1", hidden, "x", hidden, "[\"pin\",\"_s*\",\"_time\"]"))
        .isEqualTo("{\"_msg\":\"m\",\"app\":\"odd\",\"id\":\"r1\"}\n");
    assertThat(Api.json(SERVER, "field_names", "id:*", hidden, "pin").toString())
        .contains("app")
        .doesNotContain("pin");
    assertThat(Api.text(SERVER, "*", "extra_filters", "*", "extra_filters", "{\"app\":[]}"))
        .isEmpty();
    assertThat(Api.text(SERVER, "*", "extra_stream_filters", "{\"app\":[]}")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "limit; -1; the argument limit must be a whole number",
        "start; dawn; the argument start must be a time",
        "timeout; 10; the argument timeout must be a duration",
        "extra_filters; {\"a\":1}; can hold only strings, not 1",
        "extra_filters; {\"a\":\"b\"} x; cannot parse extra_filters as JSON",
        "extra_filters; {\"_time\":\"5m\"}; only in LogsQL",
        "extra_stream_filters; a | b; expected the end of the filter",
        "hidden_fields_filters; [[\"a\"]]; can hold only strings"
      })
  void aBadArgumentIsNamed(String name, String value, String message) {
    HttpResponse<String> reply = Api.ask(SERVER, "query", "*", name, value);
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains(message);
  }

  @Test
  void aSyntaxErrorPointsAtItsPlace() {
    HttpResponse<String> reply = Api.ask(SERVER, "query", "* | sorrt by (a)");
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains("did you mean", "^");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "zstd"})
  void repliesAreCompressedAndCarryTheirHeaders(String encoding) throws IOException {
    String path =
        "/select/logsql/query?" + TestClient.encode("query", "* | generate_sequence 50000");
    HttpResponse<InputStream> reply =
        SERVER.send(
            SERVER.request(path, "Accept-Encoding", encoding, "AccountID", "4294967295").build(),
            BodyHandlers.ofInputStream());
    try (InputStream body =
        encoding.equals("gzip")
            ? new GZIPInputStream(reply.body())
            : new ZstdInputStream(reply.body())) {
      assertThat(new String(body.readAllBytes(), UTF_8)).hasLineCount(50_000);
    }
    assertThat(reply.headers().firstValue("Content-Type")).hasValue("application/stream+json");
    assertThat(reply.headers().allValues("AccountID")).containsExactly("4294967295");
    assertThat(reply.headers().allValues("VL-Request-Duration-Seconds"))
        .singleElement()
        .asString()
        .matches("\\d+\\.\\d{3}");
  }
}
