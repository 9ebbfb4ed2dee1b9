package dev.cordwood.server.access;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Routes;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamedTenantsTest {
  private static final String ORG = "X-Scope-OrgID";
  private static final String PUSH = "/loki/api/v1/push";
  private static final String QUERY = "/select/logsql/query?query=*";
  private static final String LINE = "{\"streams\":[{\"values\":[[\"0\",\"hello\"]]}]}";

  @AutoClose private static final TestServer SERVER = TestServer.start();

  /** Rows on disk depend on these numbers. They come from {@code printf NAME | sha256sum}. */
  @ParameterizedTest
  @CsvSource({
    "team-a, 96c2886c51d1dfb4",
    "123456789012, 2a33349e7e606a8a",
    "fake, 0000000000000000",
    "12, 0000000c00000000",
    "12:34, 0000000c00000022",
    "4294967295, ffffffff00000000"
  })
  void namesNeverChangeTheirTenants(String name, String hex) {
    assertThat(Converters.tenant(name).pack()).isEqualTo(HexFormat.fromHexDigitsToLong(hex));
  }

  @Test
  void aNamedTenantIsReadByItsNameOrItsNumbers() {
    assertThat(SERVER.post(PUSH, LINE, ORG, "team-a").statusCode()).isEqualTo(204);
    assertThat(SERVER.get(QUERY, ORG, "team-a").body()).contains("hello");
    assertThat(SERVER.get(QUERY, "AccountID", "2529331308", "ProjectID", "1372708788").body())
        .contains("hello");
    assertThat(SERVER.get(QUERY, ORG, "Team-a").body()).isEmpty();
    assertThat(SERVER.get(QUERY).body()).isEmpty();
    assertThat(SERVER.get("/select/tenant_ids", ORG, "team-a").statusCode()).isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          X-Scope-OrgID,a|b; several at once
          X-Scope-OrgID,12:x; such as 12:34
          X-Scope-OrgID,a b; letters, digits
          X-Scope-OrgID,a,X-Scope-OrgID,b; several X-Scope-OrgID headers
          AccountID,1,AccountID,2; several AccountID headers
          X-Scope-OrgID,a,AccountID,1; send only one kind
          X-Scope-OrgID,7,AccountID,0; send only one kind
          X-Scope-OrgID,fake,ProjectID,1; send only one kind
          X-Scope-OrgID,7:1,AccountID,7; send only one kind
          """)
  void headersThatLeaveADoubtAreRefused(String headers, String reason) {
    for (String path : List.of(PUSH, QUERY, "/insert/jsonline")) {
      HttpResponse<String> reply = SERVER.post(path, LINE, headers.split(",", -1));
      assertThat(reply.statusCode()).isEqualTo(400);
      assertThat(reply.body()).contains(reason);
    }
  }

  @Test
  void onlyZerosOnVictoriaLogssPushGiveWay() {
    assertThat(SERVER.post("/insert" + PUSH, LINE, ORG, "8", "AccountID", "9").statusCode())
        .isEqualTo(400);
    SERVER.post("/insert" + PUSH, LINE, ORG, "8", "AccountID", "0");
    assertThat(SERVER.get(QUERY, ORG, "8", "AccountID", "8").body()).hasLineCount(1);
  }

  @Test
  void accountsAndFlagsTakeNames(@TempDir Path folder) throws IOException {
    Path users = folder.resolve("users.yaml");
    Files.writeString(
        users, "users: [{token: t, allow: [read, write], tenants: [red, blue, fake]}]");
    try (TestServer server = TestServer.start("-auth.config=" + users, "-splunk.tenantID=blue")) {
      String[] token = {"Authorization", "Bearer t"};
      server.post(PUSH, LINE, token);
      server.post("/services/collector", "{\"event\":\"splunk\"}", token);
      server.post("/services/collector", "{\"event\":\"pinned\"}", token[0], token[1], ORG, "fake");
      Map.of("red", "hello", "blue", "splunk", "fake", "pinned")
          .forEach(
              (name, line) ->
                  assertThat(server.get(QUERY, token[0], token[1], ORG, name).body())
                      .hasLineCount(1)
                      .contains(line));
      for (String path : List.of(PUSH, QUERY)) {
        assertThat(server.post(path, LINE, token[0], token[1], ORG, "green").statusCode())
            .isEqualTo(403);
      }
      assertThat(server.get("/ready").statusCode()).isEqualTo(200);
    }
  }

  @Test
  void withoutSelectsLokisQueriesAreClosedAndItsPushIsNot() {
    try (TestServer server = TestServer.start("-select.disable")) {
      server.routes().add(Access.READ, Routes.GET, it -> it.status(204), "/loki/read");
      assertThat(server.get("/loki/read").body()).contains("-select.disable");
      assertThat(server.post(PUSH, LINE).statusCode()).isEqualTo(204);
    }
  }
}
