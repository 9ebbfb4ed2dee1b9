package dev.cordwood.server.recorded;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.TestClient;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A question and its recorded answer, as the README beside the files describes them. */
record RecordedCase(JsonNode json) {
  static final JsonMapper JSON = new JsonMapper();
  static final String ROWS_PATH = "/select/logsql/query";

  static List<RecordedCase> read(String file) {
    return Stream.of(new String(resource("cases/" + file + ".jsonl"), UTF_8).split("\n"))
        .map(line -> new RecordedCase(JSON.readTree(line)))
        .toList();
  }

  /** A file beside this class, which may be stored with the ending .gz. */
  static byte[] resource(String name) {
    try (InputStream plain = RecordedCase.class.getResourceAsStream(name);
        InputStream packed = RecordedCase.class.getResourceAsStream(name + ".gz")) {
      if (plain == null && packed == null) {
        throw new FileNotFoundException(name);
      }
      return (plain != null ? plain : new GZIPInputStream(packed)).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String id() {
    return json.get("id").asString();
  }

  /** Cases with the same name here share their rows. */
  String dataName() {
    return json.path("data").asString(id());
  }

  String path() {
    return json.path("path").asString(ROWS_PATH);
  }

  boolean usesSyslog() {
    return json.path("send").valueStream().anyMatch(step -> step.has("syslog"));
  }

  String encodedArguments() {
    List<String> pairs = new ArrayList<>();
    if (json.has("query")) {
      pairs.addAll(List.of("query", json.get("query").asString()));
    }
    json.path("params")
        .forEachEntry(
            (name, values) ->
                (values.isArray() ? values.valueStream() : Stream.of(values))
                    .forEach(value -> pairs.addAll(List.of(name, value.asString()))));
    return TestClient.encode(pairs.toArray(String[]::new));
  }
}
