package dev.cordwood.server.mcp;

import static dev.cordwood.server.mcp.Assistant.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ProtocolTest {
  private static final String PING = "{'jsonrpc':'2.0','id':'p','method':'ping'}";
  private static final String NOTICE = "{'jsonrpc':'2.0','method':'notifications/initialized'}";
  private static final String VERSION = "MCP-Protocol-Version";
  private static final String META =
      "'_meta':{'io.modelcontextprotocol/protocolVersion':'2026-07-28','io.modelcontextprotocol/clientCapabilities':{}}";

  private static TestServer server;
  private static Assistant assistant;

  @BeforeAll
  static void start() {
    server = TestServer.start("-http.allowedOrigins=https://chat.example");
    assistant = Assistant.of(server);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static String outcome(HttpResponse<String> reply) {
    JsonNode body = Api.parse(reply.body());
    return reply.statusCode() + " " + body.at("/error/code") + " " + body.path("id");
  }

  @ParameterizedTest
  @CsvSource({
    "2024-11-05,2024-11-05",
    "2025-06-18,2025-06-18",
    "2026-07-28,2025-11-25",
    "1.0,2025-11-25"
  })
  void agreesOnTheClientsVersionOrOffersItsNewest(String wanted, String agreed) {
    assertThat(
            assistant
                .request("initialize", "{'protocolVersion':'" + wanted + "'}")
                .at("/result/protocolVersion")
                .stringValue())
        .isEqualTo(agreed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      ~~                                                                   | 400 -32700 null
      {'jsonrpc':'2.0','id':1                                              | 400 -32700 null
      {'jsonrpc':'2.0','id':1,'method':'ping'} 1                           | 400 -32700 null
      {'jsonrpc':'2.0','id':1,'method':'ping','method':'tools/list'}       | 400 -32700 null
      null                                                                 | 400 -32600 null
      []                                                                   | 400 -32600 null
      {'id':1,'method':'ping'}                                             | 400 -32600 1
      {'jsonrpc':'2.0','id':1,'method':5}                                  | 400 -32600 1
      {'jsonrpc':'2.0','id':null,'method':'ping'}                          | 400 -32600 null
      {'jsonrpc':'2.0','id':[1],'method':'ping'}                           | 400 -32600 null
      {'jsonrpc':'2.0','id':'a','method':'prompts/list'}                   | 200 -32601 "a"
      {'jsonrpc':'2.0','id':1,'method':'ping','params':[]}                 | 200 -32602 1
      {'jsonrpc':'2.0','id':1,'method':'initialize'}                       | 200 -32602 1
      {'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'x'}} | 200 -32602 1
      {'jsonrpc':'2.0','id':1,'method':'resources/read','params':{'uri':'cordwood://x'}} | 200 -32002 1
      """)
  void refusesWhatIsMalformed(String body, String expected) {
    assertThat(outcome(assistant.post(body))).isEqualTo(expected);
  }

  @Test
  void answersOnlyRequestsAlsoInBatches() {
    for (String silent :
        List.of(NOTICE, "[" + NOTICE + "]", "{'jsonrpc':'2.0','id':1,'result':{}}")) {
      HttpResponse<String> reply = assistant.post(silent);
      assertThat(reply.statusCode() + reply.body()).isEqualTo("202");
    }
    String call = "{'jsonrpc':'2.0','id':%d,'method':'tools/call','params':{'name':'streams'}}";
    JsonNode answers =
        Api.parse(
            Logs.ok(
                assistant.post(
                    "[%s,%s,7,%s,%s]"
                        .formatted(PING, NOTICE, call.formatted(1), call.formatted(2)))));
    assertThat(answers.findValues("id")).hasToString("[\"p\", null, 1, 2]");
    assertThat(answers.findValues("isError")).hasToString("[false, false]");
    assertThat(outcome(assistant.post("[" + (PING + ",").repeat(16) + PING + "]")))
        .isEqualTo("400 -32600 null");
    assertThat(outcome(Assistant.of(server, VERSION, "2025-06-18").post("[" + PING + "]")))
        .isEqualTo("400 -32600 null");
  }

  @Test
  void holdsASelfContainedRequestToItsHeaders() {
    String call =
        "{'jsonrpc':'2.0','id':1,'method':'tools/call','params':{'name':'streams',%s}}"
            .formatted(META);
    Function<String, Assistant> naming =
        name ->
            Assistant.of(
                server, VERSION, "2026-07-28", "Mcp-Method", "tools/call", "Mcp-Name", name);
    assertThat(Logs.ok(naming.apply("=?base64?c3RyZWFtcw==?=").post(call)))
        .contains("\"resultType\":\"complete\"");
    assertThat(outcome(naming.apply("patterns").post(call))).isEqualTo("400 -32020 1");
    assertThat(outcome(assistant.post(call))).isEqualTo("400 -32020 1");
    assertThat(outcome(naming.apply("streams").post(PING))).isEqualTo("400 -32602 \"p\"");
    assertThat(
            outcome(
                Assistant.of(server, VERSION, "2026-07-28", "Mcp-Method", "x")
                    .post("{'jsonrpc':'2.0','id':1,'method':'x','params':{%s}}".formatted(META))))
        .isEqualTo("404 -32601 1");

    HttpResponse<String> future = Assistant.of(server, VERSION, "2099-01-01").post(PING);
    assertThat(outcome(future)).isEqualTo("400 -32022 \"p\"");
    assertThat(Api.parse(future.body()).at("/error/data/supported"))
        .contains(json("'2026-07-28'"), json("'2025-11-25'"));
  }

  @Test
  void takesOnlyAPostOfSomeJson() {
    assertThat(server.get("/mcp").statusCode()).isEqualTo(405);
    assertThat(
            server.post("/mcp", Assistant.spell(PING), "Content-Type", "text/plain").statusCode())
        .isEqualTo(415);
    assertThat(assistant.post(" ".repeat(1 << 20) + PING).statusCode()).isEqualTo(413);
    assertThat(outcome(assistant.post("[".repeat(100_000)))).isEqualTo("400 -32700 null");
  }

  @Test
  void refusesEveryOriginThatIsNotListed() {
    // To a page under a rebound name, the server is of its own origin.
    for (String origin : List.of("https://other.example", "null", server.url(""))) {
      assertThat(Assistant.of(server, "Origin", origin).post(PING).statusCode()).isEqualTo(403);
      assertThat(
              Assistant.of(server, "Origin", origin, "Sec-Fetch-Site", "same-origin")
                  .post(PING)
                  .statusCode())
          .isEqualTo(403);
    }
    assertThat(Assistant.of(server, "Origin", "https://chat.example").post(PING).statusCode())
        .isEqualTo(200);
  }

  @Test
  void needsTheRightToReadTheTenant(@TempDir Path folder) throws IOException {
    Path users =
        Files.writeString(
            folder.resolve("users.yml"),
            """
        users:
          - {token: reader, tenants: ["1:0", team-a], allow: [read]}
          - {token: writer, tenants: ["*"], allow: [write]}
        """);
    try (TestServer closed = TestServer.start("-auth.config=" + users)) {
      for (String tenant : List.of("1", "team-a", "2")) {
        Logs.ok(
            closed.post(
                "/insert/jsonline",
                "{\"_msg\":\"of " + tenant + "\"}",
                "Authorization",
                "Bearer writer",
                "X-Scope-OrgID",
                tenant));
      }
      assertThat(Assistant.of(closed).post(PING).statusCode()).isEqualTo(401);
      assertThat(Assistant.of(closed, "Authorization", "Bearer writer").post(PING).statusCode())
          .isEqualTo(403);
      assertThat(
              Assistant.of(closed, "Authorization", "Bearer reader", "AccountID", "2")
                  .post(PING)
                  .statusCode())
          .isEqualTo(403);
      assertThat(
              Assistant.of(closed, "Authorization", "Bearer reader")
                  .call("query_logs", "'query':'*'")
                  .findValuesAsString("_msg"))
          .containsExactly("of 1");
      assertThat(
              Assistant.of(closed, "Authorization", "Bearer reader", "X-Scope-OrgID", "team-a")
                  .call("query_logs", "'query':'*'")
                  .findValuesAsString("_msg"))
          .containsExactly("of team-a");

      closed.restartWith("-select.disable");
      assertThat(Assistant.of(closed).post(PING).body())
          .contains("-select.disable has turned off queries");
    }
  }

  @Test
  void everyExampleInTheGuideIsLogsQl() {
    String guide =
        assistant
            .request("resources/read", "{'uri':'%s'}".formatted(Guide.URI))
            .at("/result/contents/0/text")
            .stringValue();
    assertThat(Pattern.compile("`([^`]+)`").matcher(guide).results().map(found -> found.group(1)))
        .hasSizeGreaterThan(30)
        .allSatisfy(example -> Api.text(server, example));
  }
}
