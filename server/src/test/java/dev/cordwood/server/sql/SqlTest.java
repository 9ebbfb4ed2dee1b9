package dev.cordwood.server.sql;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What the recorded cases do not show. Answers come through a gateway, which prints and parses each
 * plan.
 */
@Timeout(120)
class SqlTest {
  @AutoClose private static final Servers SERVERS = new Servers();
  private static TestServer server;

  @BeforeAll
  static void load() {
    List<TestServer> nodes = List.of(SERVERS.node(), SERVERS.node());
    server = SERVERS.gateway(nodes);
    Api.store(
        nodes.getFirst(),
        "{'id':'a','_time':'2026-01-04T23:59:59.999999999Z','_msg':'m','g':'x','n':'2','m':'2.0','s':' Größe,b,,c ','k.v':'1','j':'{\\'p\\':{\\'q r\\':1},\\'l\\':[1]}'}",
        "{'id':'b','_time':'2026-01-05T00:00:00Z','_msg':'m','g':'x','n':'-7','m':'10','s':'50%_','at':'2026-03-01T01:30:00.25+02:00'}");
    Api.store(
        nodes.getLast(),
        "{'id':'c','_time':'2026-01-05T00:00:00Z','_msg':'m','g':'x','n':'0','at':'never','<odd>: name':'o'}",
        "{'id':'d','_time':'2026-02-10T08:07:06Z','_msg':'m','m':'1'}");
  }

  private static HttpResponse<String> ask(TestClient target, String sql, String... more) {
    return target.postForm("/select/sql/query", Servers.with(more, "query", sql));
  }

  /** The rows' values, with semicolons between rows. NULL leaves no trace. */
  private static String values(String lines) {
    return lines
        .lines()
        .map(
            line ->
                JsonMapper.shared()
                    .readTree(line)
                    .valueStream()
                    .map(JsonNode::asString)
                    .collect(Collectors.joining(" ")))
        .collect(Collectors.joining("; "));
  }

  private static String answer(TestClient target, String sql, String... more) {
    return values(Logs.ok(ask(target, sql, more)));
  }

  private static JsonNode translate(TestClient target, Map<String, Object> request) {
    return JsonMapper.shared()
        .readTree(
            target
                .post("/api/v1/sql-to-logsql", JsonMapper.shared().writeValueAsString(request))
                .body());
  }

  @ParameterizedTest
  @CsvFileSource(
      resources = "answers.txt",
      delimiterString = "=>",
      quoteCharacter = '¬',
      maxCharsPerColumn = 1000)
  void aQueryAndItsLogsQlGiveTheSameRightRows(String sql, String rows) {
    String expected = requireNonNullElse(rows, "");
    assertThat(answer(server, sql)).isEqualTo(expected);
    JsonNode translation = translate(server, Map.of("sql", sql));
    assertThat(values(translation.get("data").asString())).isEqualTo(expected);
    assertThat(values(Api.text(server, translation.get("logsql").asString()))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvFileSource(
      resources = "refusals.txt",
      delimiterString = "=>",
      quoteCharacter = '¬',
      maxCharsPerColumn = 1000)
  void whatCannotBeAnsweredIsRefusedByName(String sql, String cause) {
    HttpResponse<String> reply = ask(server, sql);
    assertThat(reply.body()).contains(cause);
    assertThat(reply.statusCode()).isEqualTo(400);
  }

  @Test
  void aRowOfNullsIsStillARow() {
    String sql = "SELECT DISTINCT g FROM logs ORDER BY g";
    assertThat(Logs.ok(ask(server, sql)))
        .isEqualTo(translate(server, Map.of("sql", sql)).get("data").asString())
        .isEqualTo("{}\n{\"g\":\"x\"}\n");
    assertThat(Logs.ok(ask(server, "SELECT \"none\" FROM logs"))).isEqualTo("{}\n".repeat(4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM @ UNION ALL SELECT id FROM @",
        "SELECT id FROM logs WHERE id NOT IN (SELECT id FROM @)",
        "SELECT id FROM logs WHERE id IN (SELECT id FROM @) OR id IN (SELECT id FROM @) OR TRUE"
      })
  void tablesThatMultiplyEachOtherAreRefused(String step) {
    String tables =
        IntStream.range(0, 14)
            .mapToObj(n -> ", t%d AS (%s)".formatted(n + 1, step.replace("@", "t" + n)))
            .collect(Collectors.joining());
    assertThat(
            ask(server, "WITH t0 AS (SELECT id FROM logs)" + tables + " SELECT id FROM t14").body())
        .contains("more than 1000");
  }

  @Test
  void blankLinesEndNoStatement() {
    assertThat(
            answer(server, "SELECT id, 'x\n\n\ny' -- it's\n\n\n\nFROM logs\n\n\nWHERE 4\n/\nn = 2"))
        .isEqualTo("a x\n\n\ny");
  }

  @Test
  void deepNestingIsRefused() {
    assertThat(ask(server, "SELECT n" + " + 1".repeat(3000) + " FROM logs").body())
        .contains("nested too deeply");
    assertThat(ask(server, "SELECT " + "(".repeat(3000) + "1" + ")".repeat(3000)).body())
        .contains("40 deep");
  }

  @Test
  void filtersReachTheScanAndArgumentsBindEveryTable() {
    assertThat(
            translate(
                    server,
                    Map.of(
                        "sql",
                        "SELECT id FROM logs WHERE LOWER(g) = 'x' AND s LIKE '%b%' AND _time >= '2026-01-01'",
                        "execute",
                        false))
                .toString())
        .startsWith("{\"logsql\":\"s:*b* _time:")
        .doesNotContain("data");
    String both = "SELECT a.id, b.id other FROM logs a JOIN logs b ON a.g = b.g ORDER BY 1, 2";
    assertThat(answer(server, both, "extra_filters", "-id:b", "start", "2026-01-05Z"))
        .isEqualTo("c c");
    assertThat(answer(server, "SELECT id, n FROM logs", "hidden_fields_filters", "n", "limit", "1"))
        .isEqualTo("d");
    assertThat(Logs.ok(ask(server, "SELECT n, id FROM logs WHERE id = 'a'", "format", "csv")))
        .matches("n,id\r?\n2,a\r?\n");
  }

  @Test
  void aTranslationSaysWhenItsDataIsCutAndAsksNoOtherServer() {
    JsonNode cut =
        translate(
            server,
            Map.of(
                "sql",
                "SELECT id FROM logs ORDER BY id",
                "limit",
                1,
                "start",
                "2026-01-05T00:00:00Z"));
    assertThat(cut.get("data").asString()).isEqualTo("{\"id\":\"b\"}\n");
    assertThat(cut.get("truncated").asBoolean()).isTrue();
    assertThat(
            translate(server, Map.of("sql", "SELECT 1", "endpoint", server.url("/")))
                .get("error")
                .asString())
        .contains("only itself");
    assertThat(translate(server, Map.of("sql", "SELECT nope(1)")).toString())
        .isEqualTo("{\"error\":\"the function NOPE is not supported\"}");
    assertThat(translate(server, Map.of("query", "SELECT 1")).get("error").asString())
        .contains("\"sql\"");
  }

  @Test
  void viewsBelongToATenantAndOutliveEveryProcess() throws Exception {
    try (Servers servers = new Servers()) {
      TestServer node = servers.node();
      Api.store(node, "{'id':'a','n':'1'}", "{'id':'b','n':'5'}");
      assertThat(answer(node, "CREATE VIEW Big (who, size) AS SELECT id, n FROM logs WHERE n > 2"))
          .isEqualTo("created big");
      assertThat(answer(node, "CREATE VIEW everything AS SELECT * FROM logs"))
          .isEqualTo("created everything");
      node.restart();
      TestServer added = servers.node();
      TestServer gateway = servers.gateway(List.of(added, node));
      assertThat(answer(gateway, "SELECT * FROM big")).isEqualTo("b 5");
      assertThat(answer(gateway, "DESCRIBE big")).isEqualTo("who; size");
      assertThat(answer(gateway, "DESCRIBE everything")).contains("id 2; n 2");
      assertThat(answer(gateway, "SHOW TABLES")).isEqualTo("logs table; big view; everything view");
      assertThat(
              values(Logs.ok(gateway.get("/select/sql/query?query=SHOW+TABLES", "AccountID", "1"))))
          .isEqualTo("logs table");
      assertThat(ask(gateway, "CREATE VIEW big AS SELECT 1").body()).contains("exists");
      assertThat(answer(gateway, "CREATE VIEW IF NOT EXISTS big AS SELECT 1"))
          .isEqualTo("kept big");
      assertThat(ask(gateway, "CREATE OR REPLACE VIEW big AS SELECT * FROM big").body())
          .contains("reads itself");
      assertThat(ask(gateway, "CREATE VIEW bad AS SELECT nope(1)").body()).contains("NOPE");
      assertThat(gateway.get("/select/sql/query?query=DROP+VIEW+big").body())
          .contains("needs POST");
      assertThat(answer(gateway, "DROP VIEW everything")).isEqualTo("dropped everything");
      assertThat(answer(gateway, "DROP VIEW IF EXISTS everything")).isEqualTo("absent everything");
      assertThat(answer(added, "SHOW VIEWS"))
          .isEqualTo(answer(node, "SHOW CREATE VIEW big"))
          .startsWith("CREATE VIEW Big");
      added.stop();
      assertThat(ask(gateway, "DROP VIEW big").statusCode()).isEqualTo(502);
      assertThat(answer(node, "SELECT who FROM big")).isEqualTo("b");
    }
  }

  @Test
  void onlyAWriterChangesViews(@TempDir Path folder) throws IOException {
    Path users =
        Files.writeString(
            folder.resolve("users.yml"),
            "users:\n  - {token: reader, allow: [read]}\n  - {token: editor, allow: [read, write]}\n");
    try (TestServer guarded =
        TestServer.start("-auth.config=" + users, "-search.maxQueryTimeRange=1d")) {
      String create =
          "/select/sql/query?" + TestClient.encode("query", "CREATE VIEW v AS SELECT 1");
      assertThat(guarded.post(create, "", "Authorization", "Bearer reader").statusCode())
          .isEqualTo(403);
      assertThat(guarded.post(create, "", "Authorization", "Bearer editor").body())
          .contains("created");
      assertThat(
              guarded
                  .post(
                      "/api/v1/sql-to-logsql",
                      "{\"sql\":\"DROP VIEW v\"}",
                      "Authorization",
                      "Bearer reader")
                  .statusCode())
          .isEqualTo(403);
      assertThat(
              guarded
                  .post(
                      "/api/v1/sql-to-logsql",
                      "{\"sql\":\"DESCRIBE logs\"}",
                      "Authorization",
                      "Bearer reader")
                  .body())
          .contains("-search.maxQueryTimeRange");
    }
  }
}
