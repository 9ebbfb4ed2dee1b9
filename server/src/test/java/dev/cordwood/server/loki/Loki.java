package dev.cordwood.server.loki;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.cluster.Servers;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Asks Loki's routes about the day that the tests' rows are in. */
final class Loki {
  static final Instant START = Logs.daysAgo(1).truncatedTo(ChronoUnit.HOURS);
  static final Instant END = START.plusSeconds(3600);

  private Loki() {}

  static HttpResponse<String> ask(TestClient server, String route, String query, String... more) {
    return server.postForm(
        LokiApi.ROOT + route,
        Servers.with(
            new String[] {"start", START.toString(), "end", END.toString(), "time", END.toString()},
            Stream.concat(Stream.of("query", query), Stream.of(more)).toArray(String[]::new)));
  }

  static JsonNode json(TestClient server, String route, String query, String... more) {
    return JsonMapper.shared().readTree(Logs.ok(ask(server, route, query, more)));
  }

  static JsonNode result(TestClient server, String route, String query, String... more) {
    return json(server, route, query, more).at("/data/result");
  }

  /** Each series of an instant query, as its labels' values and then its own. */
  static List<String> vector(TestClient server, String query, String... more) {
    return samples(result(server, "query", query, more));
  }

  static List<String> samples(JsonNode vector) {
    return vector
        .valueStream()
        .map(each -> (labels(each.get("metric")) + " " + each.at("/value/1").asString()).strip())
        .toList();
  }

  /** Each line of a log query after its labels. */
  static List<String> lines(TestClient server, String query, String... more) {
    return result(server, "query_range", query, more)
        .valueStream()
        .flatMap(
            stream ->
                stream
                    .get("values")
                    .valueStream()
                    .map(entry -> labels(stream.get("stream")) + " " + entry.get(1).asString()))
        .toList();
  }

  private static String labels(JsonNode labels) {
    return labels
        .propertyStream()
        .map(each -> each.getKey() + "=" + each.getValue().asString())
        .collect(Collectors.joining(","));
  }

  /** A row so many milliseconds after the start, with fields' names and values. */
  static String row(long millis, String line, String... fields) {
    ObjectNode row =
        JsonMapper.shared()
            .createObjectNode()
            .put("_time", START.plusMillis(millis).toString())
            .put("_msg", line);
    for (int at = 0; at < fields.length; at += 2) {
      row.put(fields[at], fields[at + 1]);
    }
    return row + "\n";
  }

  static void store(TestClient server, String streamFields, String... rows) {
    Logs.ok(server.post("/insert/jsonline?_stream_fields=" + streamFields, String.join("", rows)));
  }
}
