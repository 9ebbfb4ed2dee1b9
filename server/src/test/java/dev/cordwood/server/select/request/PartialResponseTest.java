package dev.cordwood.server.select.request;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PartialResponseTest {
  private static final String ALLOW = "allow_partial_response";
  private static final String HEADER = "Cordwood-Partial-Response";

  @AutoClose private final TestServer server = TestServer.start();

  @Test
  void theRestOfADamagedFolderIsGivenOnRequestAndMarked() throws IOException {
    Logs.store(server, Logs.lines(Logs.ids("lost", 40), Logs.daysAgo(3)));
    server.restart();
    Path part = Logs.partFiles(server.dataPath()).getFirst();
    String name = part.getFileName().toString();
    Logs.store(server, Logs.line("kept", Logs.daysAgo(1), "prod"));
    server.stop();
    Files.write(part, Arrays.copyOf(Files.readAllBytes(part), 100));
    server.restart();

    HttpResponse<String> failed = Api.ask(server, "query", "*");
    assertThat(failed.statusCode()).isEqualTo(500);
    assertThat(failed.body()).contains(name, ALLOW);

    HttpResponse<String> rows = Api.ask(server, "query", "* | fields id", ALLOW, "1");
    assertThat(rows.headers().firstValue(HEADER)).hasValue("true");
    assertThat(rows.body())
        .hasLineCount(2)
        .startsWith("{\"id\":\"kept\"}")
        .contains("partial_response", name);
    assertThat(Api.text(server, "* | fields id", ALLOW, "1", "format", "csv"))
        .startsWith("id\nkept\n")
        .contains(name);
    JsonNode stats =
        Api.json(server, "stats_query", "options(allow_partial_response=true) * | count()");
    assertThat(stats.at("/data/result/0/value/1").asString()).isEqualTo("1");
    assertThat(stats.get("isPartial").asBoolean()).isTrue();

    server.restartWith("-search.allowPartialResponse");
    assertThat(Api.json(server, "field_values", "*", "field", "id").at("/warnings/0").asString())
        .contains(name);
    assertThat(Api.ask(server, "query", "*", ALLOW, "0").statusCode()).isEqualTo(500);
    HttpResponse<String> whole = Api.ask(server, "query", "_time:2d");
    assertThat(whole.headers().firstValue(HEADER)).isEmpty();
    assertThat(whole.body()).hasLineCount(1);
  }
}
