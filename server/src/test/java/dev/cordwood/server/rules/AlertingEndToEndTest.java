package dev.cordwood.server.rules;

import static dev.cordwood.server.TestClient.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.Program;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A server that is killed, between a real Alertmanager and a real Prometheus. */
class AlertingEndToEndTest {
  private static final String RULES =
      """
      groups:
      - name: api
        type: vlogs
        interval: 1s
        eval_delay: 0s
        rules:
        - alert: Errors
          expr: _time:1h error | stats by (app) count() errors, count() if (fixed) fixes | filter fixes:=0 | fields app, errors
          for: %s
          annotations: {summary: '{{ $labels.app }} has {{ $value | humanize }} errors'}
        - record: api:duration:mean
          expr: 'app:="api" | unpack_json | extract_regexp "https?://(?P<domain>[^/]+)" | stats by (path, domain) avg(duration) mean'
      """;

  @TempDir Path folder;

  private static String line(Instant time, String app, String message) {
    return JsonMapper.shared()
            .writeValueAsString(Map.of("_time", time.toString(), "app", app, "_msg", message))
        + "\n";
  }

  private static String call(Instant time, String path, String domain, int duration) {
    return line(
        time,
        "api",
        "{\"path\":\"%s\",\"url\":\"https://%s/x\",\"duration\":%d}"
            .formatted(path, domain, duration));
  }

  private static JsonNode alert(TestClient server) {
    return JsonMapper.shared().readTree(Logs.ok(server.get("/api/v1/alerts"))).at("/data/alerts/0");
  }

  private static List<String> query(Daemon prometheus, String query, Instant time) {
    return prometheus
        .json("/api/v1/query?" + TestClient.encode("query", query, "time", time.toString()))
        .at("/data/result")
        .valueStream()
        .map(series -> series.get("metric") + " " + series.at("/value/1").asString())
        .sorted()
        .toList();
  }

  @Test
  void anAlertAndARecordedSeriesOutliveAKillAndAnOutage() throws IOException {
    Path rules = Files.writeString(folder.resolve("rules.yml"), RULES.formatted("1h"));
    try (Daemon alertmanager = new Daemon("prometheus-alertmanager", folder, 19500);
        Daemon prometheus = new Daemon("prometheus", folder, 19550);
        ServerProcess server =
            ServerProcess.start(
                "-rule=" + rules,
                "-notifier.url=" + alertmanager.url(""),
                "-remoteWrite.url=" + prometheus.url(""))) {
      alertmanager.start(
          "{route: {receiver: none}, receivers: [{name: none}]}",
          "--storage.path=data",
          "--cluster.listen-address=");

      Logs.store(server, line(Instant.now(), "web", "error").repeat(1200));
      // These are a little ahead of the clock, so that they are not late.
      Instant second = Instant.now().plusSeconds(3).truncatedTo(ChronoUnit.SECONDS);
      Logs.store(
          server,
          call(second, "/a", "x.example", 10)
              + call(second.plusMillis(999), "/a", "x.example", 30)
              + call(second, "/b", "y.example", 7));
      await(
          "the mean is recorded",
          () ->
              Instant.parse(
                      JsonMapper.shared()
                          .readTree(server.get("/api/v1/rules?type=record").body())
                          .findValue("lastEvaluation")
                          .asString())
                  .isAfter(second.plusSeconds(2)));
      JsonNode pending = alert(server);
      assertThat(pending.get("state").asString()).isEqualTo("pending");

      server.restart();
      assertThat(alert(server).get("state").asString()).isEqualTo("pending");
      assertThat(alert(server).get("activeAt")).isEqualTo(pending.get("activeAt"));
      assertThat(alertmanager.json("/api/v2/alerts")).isEmpty();

      Files.writeString(rules, RULES.formatted("2s"));
      Program.outside("sh", "-c", "kill -HUP " + server.pid()).succeeded();
      await("Alertmanager has the alert", () -> !alertmanager.json("/api/v2/alerts").isEmpty());
      JsonNode received = alertmanager.json("/api/v2/alerts").get(0);
      assertThat(received.get("labels").toString())
          .isEqualTo(
              "{\"alertgroup\":\"api\",\"alertname\":\"Errors\",\"app\":\"web\",\"stats_result\":\"errors\"}");
      assertThat(received.at("/annotations/summary").asString()).isEqualTo("web has 1.2k errors");
      assertThat(alert(server).get("activeAt")).isEqualTo(pending.get("activeAt"));

      prometheus.start("{}", "--storage.tsdb.path=data", "--web.enable-remote-write-receiver");
      Logs.store(server, line(Instant.now(), "web", "error fixed"));
      await("the alert resolves", () -> alertmanager.json("/api/v2/alerts").isEmpty());

      await(
          "the queue is sent",
          () -> server.get("/metrics").body().contains("cordwood_remote_write_queue_samples 0"));
      String labels =
          "{\"__name__\":\"api:duration:mean\",\"domain\":\"%s\",\"path\":\"%s\",\"stats_result\":\"mean\"} %d";
      assertThat(query(prometheus, "api:duration:mean", second.plusSeconds(1)))
          .containsExactly(
              labels.formatted("x.example", "/a", 20), labels.formatted("y.example", "/b", 7));
      assertThat(query(prometheus, "api:duration:mean", second.plusSeconds(2)))
          .as("stale")
          .isEmpty();
      assertThat(
              query(prometheus, "count by (alertstate) (max_over_time(ALERTS[1h]))", Instant.now()))
          .hasSize(2);

      server.terminate();
      assertThat(server.awaitExit()).isZero();
      assertThat(server.log()).doesNotContain("ERROR");
    }
  }
}
