package dev.cordwood.query.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WindowPipesTest {
  @TempDir Path folder;
  private TestDatabase database;

  @BeforeEach
  void open() {
    database = new TestDatabase(folder, 3, 2, 1 << 26);
  }

  @AfterEach
  void close() throws IOException {
    database.close();
  }

  @Test
  void contextsShareNoRowAndKeepArrivalOrderAtEqualTimes() {
    List<Map<String, String>> rows = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      rows.add(
          Map.of(
              "_time",
              "2026-01-05T10:00:00Z",
              "_stream",
              "{s=\"" + (i % 2) + "\"}",
              "_msg",
              "m" + i));
    }
    TestDatabase.Rows stored = database.with(rows.subList(0, 9)).flushed().add(rows.subList(9, 20));
    assertThat(stored.values("m6 or m10 or m18 | stream_context before 1 after 2", "_msg"))
        .containsExactly("m4", "m6", "m8", "---", "m10", "m12", "m14", "---", "m16", "m18", "---");
    assertThat(stored.values("m9 | stream_context before 2", "_msg"))
        .containsExactly("m5", "m7", "m9");
  }

  @Test
  void theWindowSpansAllMatchesOfAStream() {
    TestDatabase.Rows stored =
        database.with(
            IntStream.range(0, 5)
                .mapToObj(i -> Map.of("_time", "2026-01-05T0" + 2 * i + ":00:00Z", "_msg", "m" + i))
                .toList());
    assertThat(stored.values("m1 or m3 | stream_context before 1 after 1", "_msg"))
        .containsExactly("m1", "m2", "---", "m3", "---");
    assertThat(stored.values("m1 | stream_context before 1 after 1", "_msg")).containsExactly("m1");
  }

  @Test
  void runsAndTotalsCarryOverBatches() {
    database
        .with(
            IntStream.range(0, 9000)
                .mapToObj(i -> Map.of("g", i < 8000 ? "a" : "b", "v", "" + i))
                .toList())
        .givesInOrder(
            "* | running_stats by (g) count() c, last(v) offset 1 p | total_stats by (g) max(v) z, first(v) offset 1 s | v:in(0, 7999, 8001) | fields c, p, z, s",
            "{'c':'1','z':'7999','s':'1'}",
            "{'c':'8000','p':'7998','z':'7999','s':'1'}",
            "{'c':'2','p':'8000','z':'8999','s':'8001'}");
  }

  @Test
  void aJoinGivesMoreRowsThanABatchHolds() {
    database
        .with("{'k':'1'}", "{'k':'1'}", "{'k':'2'}")
        .gives(
            "* | join by (nope) (* | generate_sequence 70000) prefix r. | stats by (k) count() c, count_uniq(r._msg) u",
            "{'k':'1','c':'140000','u':'70000'}",
            "{'k':'2','c':'70000','u':'70000'}");
  }
}
