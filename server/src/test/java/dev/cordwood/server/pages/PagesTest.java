package dev.cordwood.server.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class PagesTest {
  private static final String ALL = "Bearer all";
  private static final String ONE = "Bearer one";

  private static TestServer server;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    Path users =
        Files.writeString(
            folder.resolve("users.yml"),
            """
            users:
              - {token: all, tenants: "*", allow: [read, write]}
              - {token: one, tenants: ["7:0"], allow: [read]}
            """);
    server =
        TestServer.start("-auth.config=" + users, "-http.header.csp=upgrade-insecure-requests");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static String header(HttpResponse<?> reply, String name) {
    return reply.headers().firstValue(name).orElse("");
  }

  private static JsonNode parse(String query) {
    String path = "/select/logsql/parse?" + TestClient.encode("query", query);
    return Api.parse(Logs.ok(server.get(path, "Authorization", ALL)));
  }

  @Test
  void theWaysToThePageAreRelative() {
    assertThat(server.get("/").statusCode()).isEqualTo(302);
    assertThat(header(server.get("/"), "Location")).isEqualTo("select/vmui/");
    assertThat(header(server.get("/select/vmui"), "Location")).isEqualTo("vmui/");
  }

  @Test
  void thePageHasAStrictPolicyBesideTheOperators() {
    HttpResponse<String> page = server.get("/select/vmui/");
    assertThat(header(page, "Cache-Control")).isEqualTo("no-cache");
    assertThat(String.join(",", page.headers().allValues("Content-Security-Policy")))
        .contains("upgrade-insecure-requests", "default-src 'none'", "script-src 'self';")
        .doesNotContain("unsafe");
    assertThat(header(server.get("/health"), "Content-Security-Policy"))
        .isEqualTo("upgrade-insecure-requests");
  }

  @Test
  void assetsAreCompressedAndKeptForGood() {
    List<String> assets =
        Pattern.compile("(?:src|href)=\"(.*?)\"")
            .matcher(Logs.ok(server.get("/select/vmui/")))
            .results()
            .map(link -> link.group(1))
            .toList();
    assertThat(assets).hasSize(3).allMatch(link -> link.startsWith("./assets/"));
    for (String asset : assets) {
      HttpResponse<String> reply =
          server.get("/select/vmui" + asset.substring(1), "Accept-Encoding", "gzip");
      assertThat(header(reply, "Cache-Control")).as(asset).contains("immutable");
      assertThat(header(reply, "Content-Encoding")).isEqualTo(asset.endsWith(".svg") ? "" : "gzip");
    }
  }

  @Test
  void noOtherFileIsServed() {
    for (String name : List.of("assets/gone.js", "assets/", "assets/..%2Findex.html.js", "x")) {
      HttpResponse<String> reply = server.get("/select/vmui/" + name);
      assertThat(reply.statusCode()).as(name).isEqualTo(404);
      assertThat(header(reply, "Cache-Control")).isEmpty();
    }
  }

  @Test
  void aPageThatAsksForCredentialsItselfGetsNoChallenge() {
    assertThat(header(server.get("/select/status"), "WWW-Authenticate")).startsWith("Basic");
    HttpResponse<String> reply = server.get("/select/status", "X-Requested-With", "Cordwood");
    assertThat(reply.statusCode()).isEqualTo(401);
    assertThat(header(reply, "WWW-Authenticate")).isEmpty();
  }

  @Test
  void statusShowsAUserOfOneTenantNothingOfTheOthers() throws IOException {
    String row = "{\"_time\":\"2026-01-05T10:00:00Z\",\"_msg\":\"a\"}\n";
    Logs.ok(server.post("/insert/jsonline", row.repeat(3), "Authorization", ALL));
    Logs.ok(server.post("/insert/jsonline", row, "Authorization", ALL, "AccountID", "7"));
    server.storage().flush();

    JsonNode all = Api.parse(Logs.ok(server.get("/select/status", "Authorization", ALL)));
    assertThat(all.get("rows_written").asInt()).isEqualTo(3);
    assertThat(all.at("/disk/days/0/date").asString()).isEqualTo("2026-01-05");
    assertThat(all.at("/disk/days/0/rows").asInt()).isEqualTo(4);
    JsonNode one = Api.parse(Logs.ok(server.get("/select/status", "Authorization", ONE)));
    assertThat(one.propertyNames()).containsExactly("read_only", "rows_written", "bytes_written");
    assertThat(one.get("rows_written").asInt()).isEqualTo(1);
    assertThat(server.get("/select/status", "Authorization", ONE, "AccountID", "0").statusCode())
        .isEqualTo(403);
  }

  @Test
  void parseGivesThePlaceOfAnErrorInUtf16Units() {
    JsonNode error = parse("\"🌲\" | sotr by (a)").get("error");
    assertThat(error.get("offset").asInt()).isEqualTo(7);
    assertThat(error.get("length").asInt()).isEqualTo(4);
    assertThat(error.get("reason").asString()).contains("did you mean 'sort'");
  }

  @Test
  void parseDescribesTheAnswer() {
    assertThat(parse("error").propertyNames()).containsExactly("now", "keeps_times");
    JsonNode day = parse("_time:2026-01-05Z | extract \"a=<a>\"");
    assertThat(day.get("start").asString()).isEqualTo("2026-01-05T00:00:00Z");
    assertThat(day.get("end").asString()).isEqualTo("2026-01-06T00:00:00Z");
    assertThat(day.get("keeps_times").asBoolean()).isTrue();
    for (String pipe : List.of("fields a", "unpack_json", "sample 2", "sort by (a)", "count()")) {
      assertThat(parse("* | " + pipe).get("keeps_times").asBoolean()).as(pipe).isFalse();
    }
    assertThat(parse("* | top by (c) | stats by (_time:1m, a) count() | limit 1").get("grouped_by"))
        .hasToString("[\"_time\",\"a\"]");
  }
}
