package dev.cordwood.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Folders;
import dev.cordwood.server.Logs;
import dev.cordwood.server.ServerProcess;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.storage.FolderCheck;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/**
 * Each folder under {@code formats} was written by one version of the format, and every later
 * version must give back its rows. A fixture of a released format never changes.
 */
class FormatFixtureTest {
  private static final Path FORMATS = Path.of("src/test/resources/formats");
  private static final String[] SECOND_TENANT = {"AccountID", "4000000000", "ProjectID", "2"};
  private static final int ROWS = 300;

  /** Row {@code n}, with a field for each encoding. */
  private static String row(int n) {
    return """
        {"_time":"2026-01-0%dT10:%02d:%02d.%d1Z","_msg":"user u%03d took %dms, id=%x ✓","host":"h%d",\
        "level":"%s","same":"always","count":"%d","price":"%d.%d0","ip":"10.0.%d.%d","trace":"%016x",\
        "seen":"2025-12-31T23:59:%02dZ","text":"%s","json":"%s"%s}
        """
        .formatted(
            5 + (n % 2),
            n / 60,
            n % 60,
            n,
            n,
            n * 7,
            n * 2_654_435_761L,
            n % 3,
            n % 5 == 0 ? "error" : "info",
            n * n - 50,
            n,
            n % 10,
            n / 256,
            n % 256,
            n * 0x9e3779b97f4a7c15L,
            n % 60,
            Integer.toString(n, 36).replaceAll("\\d", "é ").repeat(2).strip(),
            structured(n),
            n % 50 == 0 ? ",\"rare\":\"007\"" : "");
  }

  /** Long, and different in each row, but made of few pieces. */
  private static String structured(int n) {
    return IntStream.of(3, 7, 17)
        .mapToObj(
            kinds -> "\\\"k%d\\\":\\\"%s\\\"".formatted(kinds, "piece ".repeat(5 + n % kinds)))
        .collect(Collectors.joining(",", "{", "}"));
  }

  private static String rows(int from, int to) {
    return IntStream.range(from, to).mapToObj(FormatFixtureTest::row).collect(Collectors.joining());
  }

  /**
   * Writes a new format's fixture, with parts and with rows that are only in the log, to a folder.
   */
  public static void main(String[] folder) throws IOException {
    String insert = "/insert/jsonline?_stream_fields=host";
    try (ServerProcess server = ServerProcess.start("-storageDataPath=" + folder[0])) {
      Logs.ok(server.post(insert, rows(0, ROWS - 20)));
      Logs.ok(server.post(insert, rows(0, 3), SECOND_TENANT));
      Logs.ok(server.post("/internal/force_flush", ""));
      Logs.ok(server.post(insert, rows(ROWS - 20, ROWS)));
    }
  }

  private static List<Map<?, ?>> parse(String lines) {
    return lines
        .lines()
        .<Map<?, ?>>map(line -> JsonMapper.shared().readValue(line, Map.class))
        .toList();
  }

  private static List<Map<?, ?>> query(TestServer server, String filter, String... headers) {
    String query = TestClient.encode("query", filter + " | delete _stream, _stream_id");
    return parse(Logs.ok(server.get("/select/logsql/query?" + query, headers)));
  }

  @ParameterizedTest
  @ValueSource(strings = "1")
  void anOldFolderGivesBackItsRows(String format, @TempDir Path temporary) throws IOException {
    Path data = temporary.resolve("data");
    Folders.copy(FORMATS.resolve(format), data);
    assertThat(data.resolve("wal")).isNotEmptyDirectory();
    assertThat(FolderCheck.verify(data).findings()).isEmpty();
    try (TestServer server = TestServer.start("-storageDataPath=" + data)) {
      for (int pass = 0; pass < 2; pass++) {
        assertThat(query(server, "*")).containsExactlyInAnyOrderElementsOf(parse(rows(0, ROWS)));
        assertThat(query(server, "*", SECOND_TENANT))
            .containsExactlyInAnyOrderElementsOf(parse(rows(0, 3)));
        // These go by the token filters and the stream postings.
        assertThat(query(server, "{host=\"h1\"} user trace:538454127b096493"))
            .isEqualTo(parse(row(7)));
        Logs.ok(server.post("/internal/force_flush", ""));
        Logs.ok(server.post("/internal/force_merge?wait=1", ""));
      }
    }
  }
}
