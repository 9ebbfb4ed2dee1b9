package dev.cordwood.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Route;
import dev.cordwood.server.http.Routes;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessTest {
  private static final String USERS =
      """
      users:
        - {name: reader, token: read-token, allow: [read], tenants: ["1:2", "3:0"]}
        - {name: writer, token: write-token, allow: [write], tenants: ["1:2"]}
        - {username: operator, password: 007, allow: admin, tenants: "*"}
      """;
  private static final Map<Access, String> CREDENTIALS =
      Map.of(
          Access.READ,
          "Bearer read-token",
          Access.WRITE,
          "Splunk write-token",
          Access.ADMIN,
          basic("operator:007"));

  @TempDir static Path folder;
  @AutoClose private static TestServer server;

  @BeforeAll
  static void start() throws IOException {
    server =
        TestServer.start(
            "-auth.config=" + Files.writeString(folder.resolve("users.yml"), USERS),
            "-httpAuth.username=root",
            "-httpAuth.password=file://"
                + Files.writeString(folder.resolve("password"), "root-secret\n"));
    for (Access access : Access.values()) {
      server
          .routes()
          .add(
              access,
              Routes.GET,
              it -> it.reply(Exchange.TEXT, it.tenant().toString()),
              "/test/" + access);
    }
  }

  private static String basic(String pair) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  private static int status(TestServer target, String path, String authorization) {
    return target.get(path, "Authorization", authorization).statusCode();
  }

  @Test
  void onlyTheseRoutesAreOpen() {
    assertThat(
            server.routes().all().stream()
                .filter(route -> route.access() == Access.OPEN)
                .map(Route::path))
        .containsExactlyInAnyOrder(
            "/",
            "/select/vmui",
            "/select/vmui/*",
            "/health",
            "/-/healthy",
            "/-/ready",
            "/ready",
            "/ping",
            "/insert/ready",
            "/insert/loki/ready",
            "/insert/splunk/services/collector/health",
            "/insert/splunk/services/collector/health/1.0",
            "/services/collector/health",
            "/services/collector/health/1.0",
            "/robots.txt",
            "/test/OPEN");
  }

  @Test
  void everyOtherRouteNeedsItsRight() {
    List<Route> closed =
        server.routes().all().stream().filter(route -> route.access() != Access.OPEN).toList();
    assertThat(closed).hasSizeGreaterThan(10);
    for (Route route : closed) {
      String path = route.path().replace("*", "x");
      assertThat(server.get(path).statusCode()).as(path).isEqualTo(401);
      assertThat(server.post(path, "").statusCode()).as(path).isEqualTo(401);
      CREDENTIALS.forEach(
          (access, header) -> {
            if (access != route.access()) {
              assertThat(status(server, path, header)).as(path).isEqualTo(403);
            }
          });
    }
    CREDENTIALS.forEach(
        (access, header) -> {
          assertThat(status(server, "/test/" + access, header)).isEqualTo(200);
          assertThat(status(server, "/test/" + access, basic("root:root-secret"))).isEqualTo(200);
        });
  }

  @Test
  void nearMissesAreRefused() {
    for (String header :
        List.of(
            "Bearer",
            "Bearer read-toke",
            "Bearer 007",
            "Basic ???",
            basic("operator:7"),
            basic("root:"),
            basic("root:007"),
            basic("root"),
            "Bearer file://" + folder.resolve("password"))) {
      assertThat(status(server, "/test/READ", header)).as(header).isEqualTo(401);
    }
  }

  @Test
  void credentialsAreBoundToTenants() {
    String reader = CREDENTIALS.get(Access.READ);
    assertThat(server.get("/test/READ", "Authorization", reader).body()).isEqualTo("1:2");
    assertThat(server.get("/test/READ", "Authorization", reader, "AccountID", "3").body())
        .isEqualTo("3:0");
    assertThat(server.get("/test/READ", "Authorization", reader, "AccountID", "0").statusCode())
        .isEqualTo(403);
    assertThat(
            server
                .post(
                    "/insert/jsonline", "{\"a\":1}", "DD-API-KEY", "write-token", "AccountID", "3")
                .statusCode())
        .isEqualTo(403);
    assertThat(
            server.post("/insert/jsonline", "{\"a\":1}", "DD-API-KEY", "write-token").statusCode())
        .isEqualTo(200);
    try (var snapshot = server.storage().snapshot()) {
      assertThat(snapshot.tenants(dev.cordwood.storage.block.TimeRange.ALL))
          .containsExactly(new Tenant(1, 2));
    }
  }

  @Test
  void aKeyReplacesOtherCredentialsForItsRoutes() {
    Map<String, String> paths =
        Map.of(
            "flags",
            "/flags",
            "metrics",
            "/metrics",
            "forceFlush",
            "/internal/force_flush",
            "forceMerge",
            "/internal/force_merge",
            "partitionManage",
            "/internal/partition/snapshot/list",
            "delete",
            "/delete/active_tasks",
            "queries",
            "/internal/queries");
    Stream<String> keys =
        paths.keySet().stream().map(name -> "-" + name + "AuthKey=key-of-" + name);
    try (TestServer keyed =
        TestServer.start(
            Stream.concat(keys, Stream.of("-httpAuth.username=root", "-delete.enable"))
                .toArray(String[]::new))) {
      paths.forEach(
          (name, path) -> {
            assertThat(keyed.get(path + "?authKey=key-of-" + name).statusCode())
                .as(path)
                .isEqualTo(200);
            assertThat(keyed.get(path + "?authKey=key-of").statusCode()).as(path).isEqualTo(401);
            assertThat(status(keyed, path, basic("root:"))).as(path).isEqualTo(401);
          });
    }
  }

  @Test
  void keysAloneCanCloseEveryAdministratorsRoute() {
    String[] keys =
        Stream.of(
                "flags metrics forceFlush forceMerge partitionManage logNewStreams delete queries"
                    .split(" "))
            .map(name -> "-" + name + "AuthKey=key")
            .toArray(String[]::new);
    try (TestServer keyed = TestServer.start(keys)) {
      // Gateways write and read through these, as anybody may where there are only keys.
      String forGateways = "/internal/(insert|select/.*|storage/.*)";
      assertThat(keyed.routes().all())
          .filteredOn(route -> route.access() == Access.ADMIN && !route.path().matches(forGateways))
          .isNotEmpty()
          .allSatisfy(
              route -> {
                String path = route.path();
                var reply =
                    route.methods().contains("POST") ? keyed.post(path, "") : keyed.get(path);
                assertThat(reply.statusCode()).as(path).isEqualTo(401);
              });
    }
  }

  @Test
  void secretsAreShownNowhere() throws IOException {
    try (ServerProcess process =
        ServerProcess.start(
            "-httpAuth.username=root",
            "-httpAuth.password=hush1",
            "-flagsAuthKey",
            "hush2",
            "-pprofAuthKey=hush3",
            "-secret.flags=defaultMsgValue",
            "-defaultMsgValue=hush4")) {
      String flags = process.get("/flags?authKey=hush2").body();
      String metrics = process.get("/metrics", "Authorization", basic("root:hush1")).body();
      String refusals =
          process.get("/flags?authKey=hush5").body() + process.get("/none?authKey=hush2").body();
      assertThat(flags)
          .contains("-httpAuth.password=\"secret\"\n", "-httpAuth.username=\"root\"\n");
      assertThat(metrics).contains("name=\"httpAuth.password\",value=\"secret\"");
      assertThat(flags + metrics + refusals + process.log()).doesNotContain("hush");
    }
  }

  @Test
  void changedFilesTakeEffectAndBrokenOnesDoNot(@TempDir Path own) throws IOException {
    Path users = Files.writeString(own.resolve("users.yml"), "users: [{token: old, allow: admin}]");
    Path password = Files.writeString(own.resolve("password"), "one");
    try (TestServer changing =
        TestServer.start(
            "-auth.config=" + users,
            "-httpAuth.username=u",
            "-httpAuth.password=file://" + password)) {
      Files.writeString(users, "users: [{token: new, allow: admin}]");
      TestClient.await(
          "the new token works", () -> status(changing, "/flags", "Bearer new") == 200);
      assertThat(status(changing, "/flags", "Bearer old")).isEqualTo(401);
      Files.writeString(users, "users: [");
      Files.writeString(password, "two");
      TestClient.await(
          "the new password works", () -> status(changing, "/flags", basic("u:two")) == 200);
      assertThat(status(changing, "/flags", "Bearer new")).isEqualTo(200);
      assertThat(changing.get("/flags").statusCode()).isEqualTo(401);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          users: [{token: hush, allow: [all]}] | allow must list
          users: [{token: hush}] | allow must list
          users: [{token: "", allow: read}] | token needs text
          users: [{username: hush, allow: read}] | either a token
          users: [{token: hush, allow: read, tenant: "1:0"}] | the keys can be
          users: [{token: hush, allow: read, tenants: []}] | tenants must list
          users: [{token: hush, allow: read, tenants: ["1:x"]}] | expected a tenant
          users: [{token: hush, allow: read, tenants: [team-*]}] | has no patterns
          users: [{token: "hush}] | not valid YAML
          users: [hush] | a mapping for each
          hush | a list named users
          """)
  void aWrongFileStopsTheStartWithoutBeingQuoted(String text, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("wrong.yml"), text);
    assertThatThrownBy(() -> new AccountFile(file))
        .hasMessageContaining(message)
        .hasMessageNotContaining("hush");
  }

  @Test
  void groupsOfRoutesCanBeTurnedOff() {
    try (TestServer readOnly = TestServer.start("-insert.disable")) {
      assertThat(readOnly.post("/insert/jsonline", "{}").body()).contains("-insert.disable");
      assertThat(readOnly.post("/a/../insert/jsonline", "{}").statusCode()).isEqualTo(400);
    }
  }
}
