package dev.cordwood.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rows that tests tell apart by their field {@code id}. */
public final class Logs {
  private Logs() {}

  /** Noon of the UTC day that is so many days ago. */
  public static Instant daysAgo(int days) {
    return LocalDate.now(ZoneOffset.UTC).minusDays(days).atTime(12, 0).toInstant(ZoneOffset.UTC);
  }

  public static String line(String id, Instant time, String env) {
    return """
        {"id":"%s","_time":"%s","env":"%s","_msg":"request %s took %dms"}
        """
        .formatted(id, time, env, id, id.hashCode() & 0xfff);
  }

  public static String lines(List<String> ids, Instant time) {
    return ids.stream().map(id -> line(id, time, "prod")).collect(Collectors.joining());
  }

  /** PREFIX-0, PREFIX-1 and so on. */
  public static List<String> ids(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> prefix + "-" + i).toList();
  }

  public static HttpResponse<String> send(TestClient server, String lines, String... headers) {
    return server.post("/insert/jsonline?_stream_fields=env", lines, headers);
  }

  public static void store(TestClient server, String lines, String... headers) {
    ok(send(server, lines, headers));
  }

  /** The ids of the rows that a filter finds, sorted, with any duplicates. */
  public static List<String> find(TestClient server, String filter, String... headers) {
    String path = "/select/logsql/query?" + TestClient.encode("query", filter + " | fields id");
    return ok(server.get(path, headers))
        .lines()
        .map(row -> row.substring("{\"id\":\"".length(), row.length() - 2))
        .sorted()
        .toList();
  }

  /** The body, after checking that the status is 200. */
  public static String ok(HttpResponse<String> reply) {
    assertThat(reply.statusCode()).as(reply::body).isEqualTo(200);
    return reply.body();
  }

  public static List<Path> partFiles(Path data) throws IOException {
    try (Stream<Path> files = Files.list(data.resolve("parts"))) {
      return files.sorted().toList();
    }
  }
}
