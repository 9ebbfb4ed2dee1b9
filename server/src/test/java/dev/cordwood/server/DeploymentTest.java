package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.cli.FlagParser;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** Checks the files for deployment as far as that is possible without Docker or Kubernetes. */
class DeploymentTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Path DEPLOY = ROOT.resolve("deploy");

  @TempDir Path folder;

  private static List<JsonNode> documents(Path file) {
    return YAMLMapper.shared().readerFor(JsonNode.class).<JsonNode>readValues(file).readAll();
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asString).toList();
  }

  private static String lineAfter(String start, Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow()
        .substring(start.length());
  }

  /** Starts a server with the flags, but on a free port and a temporary folder. */
  private static TestServer startWith(List<String> flags) {
    new FlagParser(new ServerFlags()).parse(flags);
    return TestServer.start(
        flags.stream()
            .filter(flag -> !flag.matches("-(httpListenAddr|storageDataPath)=.*"))
            .toArray(String[]::new));
  }

  @Test
  void theAlertRulesAreValidAndFire() throws IOException {
    assertThat(
            Program.outside(
                    "promtool", "test", "rules", DEPLOY.resolve("alerts-test.yml").toString())
                .succeeded())
        .contains("SUCCESS");
    Program.outside("promtool", "check", "rules", DEPLOY.resolve("cluster-alerts.yml").toString())
        .succeeded();
    Program.outside("promtool", "check", "config", DEPLOY.resolve("prometheus.yml").toString())
        .succeeded();
  }

  @Test
  void theDashboardsQueriesAreValid() throws IOException {
    List<JsonNode> queries =
        JsonMapper.shared()
            .readTree(DEPLOY.resolve("grafana/dashboards/cordwood.json"))
            .findValues("expr");
    List<Map<String, String>> rules =
        queries.stream()
            .map(query -> query.asString().replace("$__rate_interval", "5m"))
            .distinct()
            .map(
                query ->
                    Map.of("record", "r" + Math.floorMod(query.hashCode(), 1 << 30), "expr", query))
            .toList();
    Path file = folder.resolve("rules.yml");
    JsonMapper.shared()
        .writeValue(file, Map.of("groups", List.of(Map.of("name", "panels", "rules", rules))));
    assertThat(rules).hasSizeGreaterThan(10);
    Program.outside("promtool", "check", "rules", file.toString()).succeeded();
  }

  @Test
  void theSystemdUnitIsValid() throws IOException {
    Path unit = DEPLOY.resolve("cordwood.service");
    List<String> command = List.of(lineAfter("ExecStart=", unit).split(" "));
    // The program must exist, and the launcher is not installed here.
    String installed = Files.readString(unit).replace(command.getFirst(), "/bin/sh");
    Path copy = Files.writeString(folder.resolve("cordwood.service"), installed);
    assertThat(Program.outside("systemd-analyze", "verify", copy.toString()).succeeded())
        .doesNotContain("cordwood");
    startWith(command.subList(1, command.size())).close();
  }

  @Test
  void theStatefulSetsFlagsAndProbesWork() {
    JsonNode container =
        documents(DEPLOY.resolve("kubernetes.yml"))
            .getLast()
            .at("/spec/template/spec/containers/0");
    try (TestServer server = startWith(texts(container.get("args")))) {
      assertThat(container.findValues("httpGet"))
          .hasSize(3)
          .allSatisfy(probe -> Logs.ok(server.get(probe.get("path").asString())));
    }
  }

  @Test
  void theComposeFileNamesFilesThatExistAndARouteThatTakesLogs() {
    JsonNode services = documents(DEPLOY.resolve("compose.yml")).getFirst().get("services");
    List<String> mounted =
        services.findValues("volumes").stream()
            .flatMap(volumes -> texts(volumes).stream())
            .filter(volume -> volume.startsWith("./"))
            .toList();
    assertThat(mounted)
        .isNotEmpty()
        .allSatisfy(volume -> assertThat(DEPLOY.resolve(volume.split(":", 2)[0])).exists());
    URI sink =
        URI.create(
            documents(DEPLOY.resolve("vector.yml"))
                .getFirst()
                .at("/sinks/cordwood/uri")
                .asString());
    try (TestServer server = startWith(texts(services.at("/cordwood/command")))) {
      String row =
          "{\"id\":\"a\",\"message\":\"hello\",\"container_name\":\"web\",\"timestamp\":\""
              + Instant.now()
              + "\"}";
      Logs.ok(server.post(sink.getPath() + "?" + sink.getRawQuery(), row));
      assertThat(Logs.find(server, "{container_name=\"web\"} hello")).containsExactly("a");
    }
  }

  @Test
  void theImagesHealthCheckTellsAServerFromNone() throws IOException {
    List<String> check =
        texts(JsonMapper.shared().readTree(lineAfter("  CMD ", ROOT.resolve("Dockerfile"))));
    try (TestServer server = TestServer.start()) {
      String[] command =
          check.stream()
              .map(word -> word.replace("9428", Integer.toString(server.port())))
              .toArray(String[]::new);
      Program.outside(command).succeeded();
      server.stop();
      assertThat(Program.outside(command).status()).isEqualTo(1);
    }
  }
}
