package dev.cordwood.server.mcp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.select.Api;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Calls tools at {@code path}. In JSON, single quotes stand for double ones and backticks for
 * single ones.
 */
record Assistant(TestClient server, String path, List<String> headers) {
  static Assistant of(TestClient server, String... headers) {
    return new Assistant(server, "/mcp", List.of(headers));
  }

  static JsonNode json(String text) {
    return Api.parse(spell(text));
  }

  static String spell(String text) {
    return text.replace('\'', '"').replace('`', '\'');
  }

  HttpResponse<String> post(String body) {
    return server.post(
        path,
        spell(body),
        Stream.concat(Stream.of("Content-Type", "application/json"), headers.stream())
            .toArray(String[]::new));
  }

  JsonNode request(String method, String params) {
    return Api.parse(
        Logs.ok(
            post("{'jsonrpc':'2.0','id':1,'method':'%s','params':%s}".formatted(method, params))));
  }

  JsonNode call(String tool, String arguments) {
    return Api.parse(text(tool, arguments, false));
  }

  String error(String tool, String arguments) {
    return text(tool, arguments, true);
  }

  private String text(String tool, String arguments, boolean isError) {
    JsonNode response =
        request("tools/call", "{'name':'%s','arguments':{%s}}".formatted(tool, arguments));
    assertThat(response.at("/result/isError").toString())
        .as(response.toString())
        .isEqualTo(Boolean.toString(isError));
    return response.at("/result/content/0/text").stringValue();
  }
}
