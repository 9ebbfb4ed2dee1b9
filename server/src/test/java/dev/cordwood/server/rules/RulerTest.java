package dev.cordwood.server.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import dev.cordwood.server.Server;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Rules as a server's flags and routes have them. */
class RulerTest {
  private static final String RULES =
      """
      groups:
      - name: mine
        rules:
        - {alert: Always, expr: vector(2), annotations: {text: '{{ $value }} now'}}
        - {record: 'a:b', expr: vector(3), labels: {odd: "a\\"b\\\\c\\nd"}}
      - name: theirs
        tenant: team-a
        rules: [{alert: Secret, expr: vector(1)}]
      """;

  @TempDir Path folder;

  private String ruleFlag(String text) throws IOException {
    return "-rule=" + Files.writeString(folder.resolve("rules.yml"), text);
  }

  private static JsonNode data(TestClient server, String path, String... headers) {
    return JsonMapper.shared().readTree(Logs.ok(server.get(path, headers))).get("data");
  }

  private static void awaitEvaluations(TestServer server) {
    TestClient.await(
        "all rules have run",
        () -> server.meters().get("cordwood.rules").tag("health", "unknown").gauge().value() == 0);
  }

  @Test
  void theRoutesAnswerInPrometheussShape() throws IOException {
    try (TestServer server = TestServer.start(ruleFlag(RULES), "-external.label=dc=eu")) {
      awaitEvaluations(server);
      JsonNode group = data(server, "/prometheus/api/v1/rules").at("/groups/0");
      assertThat(group.get("interval").asInt()).isEqualTo(60);
      JsonNode rule = group.at("/rules/0");
      assertThat(
              Stream.of("type", "name", "query", "state", "health", "lastError")
                  .map(key -> rule.get(key).asString()))
          .containsExactly("alerting", "Always", "vector(2)", "firing", "ok", "");
      JsonNode alert = data(server, "/api/v1/alerts").at("/alerts/0");
      assertThat(alert).isEqualTo(rule.at("/alerts/0"));
      assertThat(alert.get("labels").toString())
          .isEqualTo("{\"alertname\":\"Always\",\"dc\":\"eu\"}");
      assertThat(alert.at("/annotations/text").asString()).isEqualTo("2 now");
      assertThat(data(server, "/api/v1/rules?type=record").findValuesAsString("type"))
          .containsExactly("recording");
      assertThat(data(server, "/api/v1/rules?rule_name%5B%5D=none").get("groups")).isEmpty();
      assertThat(server.get("/api/v1/rules?type=x").statusCode()).isEqualTo(400);
      assertThat(Logs.ok(server.get("/metrics/recorded")))
          .isEqualTo(
              """
              # TYPE ALERTS gauge
              ALERTS{alertname="Always",alertstate="firing",dc="eu"} 1
              # TYPE a:b gauge
              a:b{dc="eu",odd="a\\"b\\\\c\\nd"} 3
              """);
    }
  }

  @Test
  void aReaderSeesOnlyItsTenantsRulesAndCannotReload() throws IOException {
    Path users =
        Files.writeString(
            folder.resolve("users.yml"),
            "users: [{token: zero, allow: [read]}, {token: team, tenants: [team-a], allow: [read]}]");
    try (TestServer server = TestServer.start(ruleFlag(RULES), "-auth.config=" + users)) {
      awaitEvaluations(server);
      for (String path :
          List.of("/api/v1/rules", "/prometheus/api/v1/alerts", "/metrics/recorded")) {
        assertThat(Logs.ok(server.get(path, "Authorization", "Bearer zero")))
            .contains("Always")
            .doesNotContain("Secret");
        assertThat(Logs.ok(server.get(path, "Authorization", "Bearer team")))
            .contains("Secret")
            .doesNotContain("Always");
        assertThat(
                server
                    .get(path, "Authorization", "Bearer zero", "X-Scope-OrgID", "team-a")
                    .statusCode())
            .isEqualTo(403);
        assertThat(server.get(path).statusCode()).isEqualTo(401);
      }
      assertThat(server.post("/-/reload", "", "Authorization", "Bearer zero").statusCode())
          .isEqualTo(403);
    }
  }

  @Test
  void aBadFileLeavesTheOldRulesAndStopsAStartBeforeTheFolderIsMade() throws IOException {
    String flag = ruleFlag(RULES);
    try (TestServer server = TestServer.start(flag, "-reloadAuthKey=k")) {
      ruleFlag(RULES.replace("vector(3)", "vector("));
      assertThat(server.post("/-/reload", "").statusCode()).isEqualTo(401);
      HttpResponse<String> refusal = server.post("/-/reload?authKey=k", "");
      assertThat(refusal.statusCode()).isEqualTo(400);
      assertThat(refusal.body()).contains("rules.yml:5: cannot use expr as LogQL");
      assertThat(data(server, "/api/v1/rules").findValuesAsString("query")).contains("vector(3)");
      assertThat(server.get("/metrics").body()).contains("cordwood_rule_last_reload_successful 0");
    }
    Path data = folder.resolve("data");
    assertThatThrownBy(
            () ->
                Server.start(
                    List.of(flag, "-httpListenAddr=127.0.0.1:0", "-storageDataPath=" + data)))
        .hasMessageContaining("rules.yml:5");
    assertThat(data).doesNotExist();
    Program check = Program.cordwood(flag, "-dryRun");
    assertThat(check.status()).isEqualTo(1);
    assertThat(check.output()).contains("rules.yml:5");
  }

  @Test
  void theExampleFilePassesADryRun() throws IOException {
    assertThat(Program.cordwood("-rule=../deploy/rules.yml", "-dryRun").succeeded())
        .isEqualTo("ok: 4 rules in 1 file\n");
  }

  @Test
  void changedFilesAreNoticedAndEveryDocumentedMetricExists() throws IOException {
    try (TestServer receiver = TestServer.start();
        TestServer server =
            TestServer.start(
                ruleFlag(""),
                "-configCheckInterval=50ms",
                "-notifier.url=" + receiver.url(""),
                "-remoteWrite.url=" + receiver.url(""))) {
      ruleFlag(RULES);
      TestClient.await(
          "the rules run", () -> server.get("/api/v1/alerts").body().contains("Always"));
      String metrics = server.get("/metrics").body();
      assertThat(
              Pattern.compile("cordwood_[a-z_]+")
                  .matcher(Files.readString(Path.of("../docs/alerting.md")))
                  .results())
          .isNotEmpty()
          .allSatisfy(name -> assertThat(metrics).contains("# TYPE " + name.group() + " "));
    }
  }

  @Test
  void aGatewayKeepsStateInAFolderThatANodeCanStillUse() throws IOException {
    try (TestServer node = TestServer.start();
        TestServer server =
            TestServer.start(
                "-storageNode=127.0.0.1:" + node.port(),
                ruleFlag(RULES),
                "-evaluationInterval=1d")) {
      awaitEvaluations(server);
      JsonNode alerts = data(server, "/api/v1/alerts");
      server.restartWith(ruleFlag(RULES), "-evaluationInterval=1d");
      assertThat(data(server, "/api/v1/alerts")).isEqualTo(alerts);
      server.stop();
      Program.cordwood("check", "-storageDataPath=" + server.dataPath(), "--repair").succeeded();
      try (Stream<Path> files = Files.list(server.dataPath().resolve("rule-state"))) {
        assertThat(files.filter(file -> file.toString().endsWith(".state"))).hasSize(3);
      }
      assertThat(node.dataPath().resolve("rule-state")).doesNotExist();
      assertThat(data(node, "/prometheus/api/v1/rules").toString()).isEqualTo("{\"groups\":[]}");
      assertThat(data(node, "/api/v1/alerts").toString()).isEqualTo("{\"alerts\":[]}");
    }
  }
}
