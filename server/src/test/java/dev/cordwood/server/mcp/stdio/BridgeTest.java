package dev.cordwood.server.mcp.stdio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.select.Api;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class BridgeTest {
  private static final String PING = "{\"jsonrpc\":\"2.0\",\"id\":7,\"method\":\"ping\"}\n";
  private static final String NOTICE =
      "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/initialized\"}\n";

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  private Bridge bridge(String... flags) {
    McpCommand options = new McpCommand();
    new FlagParser(options).parse(List.of(flags));
    return new Bridge(
        new Remote(options), new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
  }

  private List<JsonNode> carry(String input, String... flags) throws IOException {
    out.reset();
    bridge(flags).carry(new ByteArrayInputStream(input.getBytes(UTF_8)));
    return out.toString(UTF_8).lines().map(Api::parse).toList();
  }

  @Test
  void explainsAnAbsentServerToEachRequest() throws IOException {
    TestServer gone = TestServer.start();
    String url = gone.url("");
    gone.close();
    List<JsonNode> answers = carry("oops\n\n" + NOTICE + PING, "--url", url + "?key=hush");
    assertThat(answers)
        .extracting(each -> each.path("id") + " " + each.at("/error/message").stringValue())
        .containsExactly(
            "null the line is not JSON",
            "7 no Cordwood server answers at "
                + url
                + "/mcp; start one, or name another with -url");
    assertThat(err.toString(UTF_8)).contains("no Cordwood server").doesNotContain("hush");
  }

  @Test
  void signsInWithASecretFromAFile(@TempDir Path folder) throws IOException {
    Path password = Files.writeString(folder.resolve("password"), "pä:ss\n");
    try (TestServer server =
        TestServer.start(
            "-httpAuth.username=ann", "-httpAuth.password=pä:ss", "-http.pathPrefix=/logs")) {
      String url = "-url=" + server.url("/logs/");
      assertThat(carry(PING, url).getFirst().at("/error/message").stringValue())
          .contains("answered 401", "CORDWOOD_TOKEN");
      assertThat(carry(NOTICE + PING, url, "-username=ann", "-password=file://" + password))
          .hasToString("[{\"jsonrpc\":\"2.0\",\"id\":7,\"result\":{}}]");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-url=http://ann:hush@127.0.0.1",
        "-url=ftp://127.0.0.1",
        "-url=127.0.0.1?a=hush b",
        "-header=hush",
        "-token=hush\nhush"
      })
  void refusesWrongFlagsWithoutShowingSecrets(String flag) {
    assertThatThrownBy(() -> bridge(flag))
        .isInstanceOf(StartException.class)
        .message()
        .doesNotContain("hush");
  }

  @Test
  void aCancelledCallEndsItsQueryAndHoldsUpNoOther() throws Exception {
    try (TestServer server = TestServer.start("-search.maxQueryDuration=5m");
        ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor()) {
      Pipe pipe = Pipe.open();
      Future<?> carried =
          threads.submit(
              () -> {
                bridge("-url=" + server.url("/mcp")).carry(Channels.newInputStream(pipe.source()));
                return null;
              });
      try (PrintStream input =
          new PrintStream(Channels.newOutputStream(pipe.sink()), true, UTF_8)) {
        input.println(
            "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"tools/call\",\"params\":{\"name\":\"query_logs\",\"arguments\":{\"query\":\""
                + Api.SILENT
                + "\"}}}");
        Api.awaitStates(server, "running");
        assertThat(Api.active(server).at("/0/query").stringValue()).isEqualTo(Api.SILENT);
        input.print(PING);
        TestClient.await("the ping is answered", () -> out.size() > 0);
        input.println(
            "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/cancelled\",\"params\":{\"requestId\":1}}");
        Api.awaitStates(server);
      }
      carried.get();
      assertThat(out.toString(UTF_8).lines())
          .containsExactly("{\"jsonrpc\":\"2.0\",\"id\":7,\"result\":{}}");
    }
  }
}
