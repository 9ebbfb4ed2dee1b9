package dev.cordwood.server.select;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Short ways to use the query routes. Arguments are given as name, value, name... */
public final class Api {
  /** Gives rows for longer than any test waits. */
  public static final String ENDLESS = "* | generate_sequence 1e15";

  /** Runs as long, and gives nothing. */
  public static final String SILENT = ENDLESS + " | filter nothing";

  private Api() {}

  public static HttpResponse<String> ask(
      TestClient server, String route, String query, String... more) {
    String[] fields =
        Stream.concat(Stream.of("query", query), Stream.of(more)).toArray(String[]::new);
    return server.postForm("/select/logsql/" + route, fields);
  }

  public static String text(TestClient server, String query, String... more) {
    return Logs.ok(ask(server, "query", query, more));
  }

  public static List<JsonNode> rows(TestClient server, String query, String... more) {
    return text(server, query, more).lines().map(Api::parse).toList();
  }

  public static List<String> ids(TestClient server, String query, String... more) {
    return rows(server, query, more).stream().map(row -> row.get("id").asString()).toList();
  }

  public static JsonNode json(TestClient server, String route, String query, String... more) {
    return parse(Logs.ok(ask(server, route, query, more)));
  }

  public static JsonNode parse(String json) {
    return JsonMapper.shared().readTree(json);
  }

  /** Stores lines whose stream is their {@code app}. Single quotes stand for double ones. */
  public static void store(TestClient server, String... lines) {
    Logs.ok(
        server.post(
            "/insert/jsonline?_stream_fields=app", String.join("\n", lines).replace('\'', '"')));
  }

  /** A connection that has asked, and reads nothing unless the test does. */
  public static Socket open(TestClient server, String route, String... fields) throws IOException {
    return server.connect(
        "GET /select/logsql/%s?%s HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n\r\n"
            .formatted(route, TestClient.encode(fields)));
  }

  public static JsonNode active(TestClient server) {
    return parse(Logs.ok(server.get("/internal/queries")));
  }

  /** Waits until the open queries, the oldest first, are in these states. */
  public static void awaitStates(TestClient server, String... states) {
    TestClient.await(
        "the queries are " + List.of(states),
        () -> active(server).findValuesAsString("state").equals(List.of(states)));
  }

  /** The name has its labels, if there are any. */
  public static double metric(TestClient server, String name) {
    return Logs.ok(server.get("/metrics"))
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findFirst()
        .orElseThrow();
  }
}
