package dev.cordwood.query.pipe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChoosingPipesTest {
  @TempDir Path folder;
  private TestDatabase database;
  private TestDatabase.Rows rows;

  @BeforeEach
  void open() {
    database = new TestDatabase(folder, 2, 2, 1 << 26);
    rows =
        database.with(
            "{'id':'1','a.x':'p','a.y':'q'}", "{'id':'2','a.x':'r'}", "{'id':'3','_msg':'hello'}");
  }

  @AfterEach
  void close() throws IOException {
    database.close();
  }

  @Test
  void keepsAndDeletesFields() {
    rows.gives("id:1 | fields a.*, nope", "{'a.x':'p','a.y':'q'}")
        .gives("id:1 | delete _*, a.x", "{'id':'1','a.y':'q'}")
        .gives("* | fields id | filter a.x:*");
    assertThat(rows.run("id:1 | fields a.y, id, a.*").getFirst().keySet())
        .containsExactly("a.y", "id", "a.x");
  }

  @Test
  void countsLimitsAndOffsetsAcrossBlocks() {
    rows.flushed();
    assertThat(rows.run("* | limit 2")).hasSize(2);
    assertThat(rows.run("* | limit 0")).isEmpty();
    assertThat(rows.run("* | offset 2")).hasSize(1);
    assertThat(rows.values("* | generate_sequence 10000 | offset 4095 | limit 3", "_msg"))
        .containsExactly("4095", "4096", "4097");
  }

  @Test
  void unionFollowsItsInput() {
    rows.givesInOrder(
        "hello | fields id | union (id:1 | fields id) | union rows({id:x})",
        "{'id':'3'}",
        "{'id':'1'}",
        "{'id':'x'}");
  }

  @Test
  void subqueriesGiveValuesToFilters() {
    rows.gives("id:in(a.x:* | fields id) | fields id", "{'id':'1'}", "{'id':'2'}");
  }

  @Test
  void samplesAboutOneRowInSoMany() {
    assertThat(rows.run("* | generate_sequence 40000 | sample 10").size()).isBetween(3400, 4600);
  }
}
