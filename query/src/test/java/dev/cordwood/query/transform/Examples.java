package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A database for a test class whose examples read like LogsQL. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@SuppressWarnings("NullAway.Init")
abstract class Examples {
  TestDatabase database;

  @BeforeAll
  void open(@TempDir Path folder) {
    database = new TestDatabase(folder);
  }

  @AfterAll
  void close() throws IOException {
    database.close();
  }

  /** Asserts what pipes leave in {@code r} for each value of {@code v}: takes the two in turn. */
  void maps(String pipes, String... valuesAndResults) {
    List<Map<String, String>> rows = new ArrayList<>();
    Map<String, String> expected = new HashMap<>();
    for (int i = 0; i < valuesAndResults.length; i += 2) {
      rows.add(Map.of("id", "r" + i, "v", valuesAndResults[i]));
      expected.put(valuesAndResults[i], valuesAndResults[i + 1]);
    }
    TestDatabase.Rows stored = database.with(rows);
    for (int round = 0; round < 2; round++) {
      Map<String, String> results = new HashMap<>();
      stored
          .run("* | " + pipes)
          .forEach(row -> results.put(row.getOrDefault("v", ""), row.getOrDefault("r", "")));
      assertThat(results).as(pipes).isEqualTo(expected);
      stored.flushed();
    }
  }

  /** Asserts the rows that pipes make of one row, without the fields that storage adds. */
  void turns(String row, String pipes, String... expected) {
    database.with(row).gives("* | delete _time, _stream, _stream_id | " + pipes, expected);
  }
}
