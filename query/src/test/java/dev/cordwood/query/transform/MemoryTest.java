package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.TestDatabase;
import dev.cordwood.query.exec.QueryException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries whose results would outgrow the heap, against a budget of 64 MB. */
class MemoryTest {
  @TempDir Path folder;
  private TestDatabase database;

  @BeforeEach
  void open() {
    database = new TestDatabase(folder, 8192, 2, 64 << 20);
  }

  @AfterEach
  void close() throws IOException {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "format '<_msg><_msg>'",
        "replace (a, aa)",
        "replace_regexp ('.+', '$0$0')",
        "pack_json",
        "split ''"
      })
  void refusesAValueThatDoublesAgainAndAgain(String pipe) {
    refuses(database.with("{'_msg':'a'}"), ("| " + pipe).repeat(40));
  }

  @Test
  void refusesManyValuesThatAreTooLargeTogether() {
    refuses(
        database.with("{'_msg':'a'}"),
        "| generate_sequence 4000" + "| format '<_msg><_msg>'".repeat(18));
  }

  @Test
  void refusesFieldsThatDoubleAgainAndAgain() {
    String copies =
        IntStream.range(0, 40).mapToObj(i -> "| copy * c" + i + ".*").collect(Collectors.joining());
    refuses(database.with("{'_msg':'a'}"), copies);
  }

  @Test
  void unpacksRowsThatShareNoKeysInPieces() {
    List<Map<String, String>> rows = new ArrayList<>();
    List<Map<String, String>> expected = new ArrayList<>();
    for (int row = 0; row < 6000; row++) {
      rows.add(Map.of("_msg", "{\"a%d\":1,\"b%d\":%d}".formatted(row, row, row)));
      expected.add(Map.of("a" + row, "1", "b" + row, Integer.toString(row)));
    }
    assertThat(database.with(rows).run("* | unpack_json | delete _*"))
        .hasSize(6000)
        .containsAll(expected.subList(5900, 6000));
  }

  private void refuses(TestDatabase.Rows rows, String pipes) {
    assertThatThrownBy(() -> rows.run("* " + pipes))
        .isInstanceOfSatisfying(
            QueryException.class,
            e -> assertThat(e.kind()).isEqualTo(QueryException.Kind.TOO_LARGE))
        .hasNoCause();
    assertThat(rows.values("* | format '<_msg><_msg>'", "_msg")).containsExactly("aa");
  }
}
