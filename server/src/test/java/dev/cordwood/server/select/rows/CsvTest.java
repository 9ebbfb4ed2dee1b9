package dev.cordwood.server.select.rows;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvTest {
  @AutoClose private static final TestServer SERVER = TestServer.start();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1 | '=1+1",
        "+A1 | '+A1",
        "-2+3 | '-2+3",
        "-E1 | '-E1",
        "@SUM(A1) | '@SUM(A1)",
        "` \t=1` | `' \t=1`",
        "=A(\"x\",1) | \"'=A(\"\"x\"\",1)\"",
        "-12.5 | -12.5",
        "+1e-3 | +1e-3",
        "- | -",
        "a=b | a=b"
      })
  void aFormulaStaysText(String value, String cell) {
    String query = "* | generate_sequence 1 | format " + Quoting.quote(value) + " as v | fields v";
    assertThat(Api.text(SERVER, query, "format", "csv")).isEqualTo("v\n" + cell + "\n");
    assertThat(Api.text(SERVER, query, "format", "csv", "escape_formulas", "0"))
        .isEqualTo("v\n" + cell.replace("'", "") + "\n");
  }

  @Test
  void aNameCannotBeAFormulaEither() {
    assertThat(Api.text(SERVER, "nothing | fields \"=A1\", b", "format", "csv"))
        .isEqualTo("'=A1,b\n");
  }

  @Test
  void noRowsAndNoNamesGiveAnEmptyBody() {
    assertThat(Api.text(SERVER, "nothing", "format", "csv")).isEmpty();
  }

  @Test
  void aLargeExportFindsAFieldThatOnlyItsLastRowHas() {
    String padding = "x".repeat(200);
    Api.store(
        SERVER,
        IntStream.range(0, 30_000)
            .mapToObj(i -> "{'_time':'2026-01-05T10:00:00Z','_msg':'%s%d'}".formatted(padding, i))
            .toArray(String[]::new));
    Api.store(SERVER, "{'_time':'2026-01-06T10:00:00Z','_msg':'last','rare':'yes'}");
    List<String> lines =
        Api.text(SERVER, "* | delete _stream* | limit 40000", "format", "csv").lines().toList();
    assertThat(lines)
        .hasSize(30_002)
        .startsWith("_msg,_time,rare")
        .contains("last,2026-01-06T10:00:00Z,yes");
    assertThat(Api.text(SERVER, "* | delete _stream*", "format", "csv", "limit", "1"))
        .isEqualTo("_msg,_time,rare\nlast,2026-01-06T10:00:00Z,yes\n");
  }
}
