package dev.cordwood.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.Fields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs every example of the language's reference on the logs that it lists. */
class ReferenceExamplesTest {
  private static final Path REFERENCE = Path.of("..", "docs", "logsql.md");
  private static final Pattern CELL_BORDER = Pattern.compile("\\s*(?<!\\\\)\\|\\s*");
  private static final Pattern CODE_BLOCK = Pattern.compile("```logsql\n(.*?)```", Pattern.DOTALL);
  private static final String VARIES = "varies";

  @TempDir Path folder;
  private TestDatabase database;
  private TestDatabase.Rows logs;
  private String reference;

  @BeforeEach
  void store() throws IOException {
    reference = Files.readString(REFERENCE);
    List<Map<String, String>> rows =
        TestDatabase.parse(
            reference.lines().filter(line -> line.startsWith("{")).toArray(String[]::new));
    rows.forEach(row -> row.put(Fields.STREAM, "{app=\"" + row.get("app") + "\"}"));
    database = new TestDatabase(folder);
    logs = database.with(rows).flushed();
  }

  @AfterEach
  void close() throws IOException {
    database.close();
  }

  @Test
  void codeBlocksFindRows() {
    assertThat(CODE_BLOCK.matcher(reference).results().map(block -> logs.run(block.group(1))))
        .isNotEmpty()
        .noneMatch(List::isEmpty);
  }

  @TestFactory
  List<DynamicTest> tablesStateTheResults() {
    List<DynamicTest> tests = new ArrayList<>();
    List<String> header = List.of();
    for (String line : reference.lines().toList()) {
      List<String> cells = line.startsWith("|") ? List.of(CELL_BORDER.split(line)) : List.of();
      if (header.isEmpty() || cells.isEmpty()) {
        header = cells;
        continue;
      }
      boolean filter = header.contains("Ids");
      if (!cells.contains("---") && (filter || header.contains("Example"))) {
        String query =
            cells
                .get(header.indexOf(filter ? "Filter" : "Example"))
                .replace("`", "")
                .replace("\\|", "|");
        tests.add(DynamicTest.dynamicTest(query, () -> check(query, filter, cells.getLast())));
      }
    }
    assertThat(tests).hasSizeGreaterThan(100);
    return tests;
  }

  private void check(String query, boolean filter, String expected) {
    List<Map<String, String>> rows = logs.run(query);
    if (expected.equals(VARIES)) {
      return;
    }
    if (filter) {
      assertThat(rows)
          .extracting(row -> row.get("id"))
          .as(query)
          .containsExactlyInAnyOrder(expected.split(" "));
    } else {
      assertThat(rows)
          .extracting(ReferenceExamplesTest::shown)
          .as(query)
          .containsExactlyInAnyOrder(expected.split("(?<=`), (?=`)"));
    }
  }

  private static String shown(Map<String, String> row) {
    return row.entrySet().stream().map(Object::toString).collect(Collectors.joining(" ", "`", "`"));
  }
}
