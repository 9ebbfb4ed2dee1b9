package dev.cordwood.query.filter;

import static dev.cordwood.query.filter.FilterExamplesTest.compile;
import static dev.cordwood.query.filter.FilterExamplesTest.parse;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.token.Templates;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The work that filters must spare: right answers alone would not show it. */
class PruningTest {
  private static final int ROWS = 1000;

  private static StoredRows storage;
  private static Snapshot snapshot;
  private static Block block;

  @BeforeAll
  static void store(@TempDir Path folder) throws IOException {
    storage = new StoredRows(folder);
    Tenant tenant = storage.add(IntStream.range(0, ROWS).mapToObj(PruningTest::row).toList());
    storage.flush();
    snapshot = storage.snapshot();
    block = StoredRows.blocks(snapshot, tenant).getFirst();
  }

  private static Map<String, String> row(int n) {
    return Map.of(
        Fields.TIME,
        "2026-01-05T10:%02d:00Z".formatted(n % 60),
        Fields.STREAM,
        "{app=\"cart\"}",
        Fields.MESSAGE,
        n % 4 == 0 ? "Connection refused after " + n + "ms" : "job a1f%03d done".formatted(n),
        "size",
        Integer.toString(100 + n),
        "level",
        n % 2 == 0 ? "info" : "warn",
        "ip",
        n % 2 == 0 ? "10.0." + n / 250 + "." + n % 250 : "");
  }

  @AfterAll
  static void close() throws IOException {
    snapshot.close();
    storage.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ; ",
      textBlock =
          """
          NONE ; timeout OR i(TIMEOUT)
          NONE ; a1f99999
          NONE ; contains_any(cat, dog)
          NONE ; ~"job gone "
          SOME ; i(REFUSED)
          ALL ; -timeout absent:"" level:*
          NONE ; size:>1099 OR size:=99 OR size:99 OR size:error OR absent:*
          SOME ; size:>=1099
          ALL ; size:range[100, 1099]
          NONE ; ip:ipv4_range(11.0.0.0/8)
          SOME ; ip:ipv4_range(10.0.0.0/8)
          ALL ; _time:2026-01-05T10Z _time:day_range[10:00, 11:00) _time:week_range[Mon, Mon]
          SOME ; _time:2026-01-05T10:30Z
          NONE ; _time:2026-01-05T11Z OR _time:day_range[11:00, 12:00) OR _time:week_range[Tue, Sat]
          NONE ; *:nowhere
          ALL ; size:value_type(uint16) level:value_type(dict)
          NONE ; size:value_type(uint8) OR absent:value_type(const)
          """)
  void metadataSettles(Verdict expected, String filter) {
    assertThat(compile(filter).within(block).verdict()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ; ",
      textBlock =
          """
          250 ; refused
          250 ; i("connection REFUSED")
          250 ; *efuse*
          250 ; ref*
          250 ; ~"(refused|reset) [a-z]+"
          750 ; ="job "*
          750 ; seq(job, done)
          1000 ; contains_any(done, after)
          0 ; "done 15" OR ="job 7 done" OR pattern_match("queue <N>")
          """)
  void templatesSettleWithoutTheirVariables(int expected, String filter) {
    TemplateColumn stored = (TemplateColumn) block.column(Fields.MESSAGE);
    String hex = "0123456789abcdef";
    long alphabet = Templates.alphabet(hex.getBytes(US_ASCII), 0, hex.length());
    Column sealed =
        new TemplateColumn(
            stored.templateList(),
            stored.codes(),
            ROWS,
            alphabet,
            0,
            () -> {
              throw new AssertionError("the variables were decoded");
            });
    assertThat(new TestColumns(Map.of(Fields.MESSAGE, sealed), ROWS).matching(compile(filter)))
        .hasSize(expected);
  }

  @Test
  void cheapColumnsComeFirstAndNoneIsReadForNoRows() {
    List<String> read = new ArrayList<>();
    Columns columns =
        new Columns() {
          @Override
          public List<String> fieldNames() {
            return block.fieldNames();
          }

          @Override
          public Column column(String field) {
            read.add(field);
            return block.column(field);
          }
        };
    RowFilter filter = compile("~done level:=inf* -level:=info").within(block);
    assertThat(filter.keep(columns, IntStream.range(0, ROWS).toArray(), ROWS)).isZero();
    assertThat(read).containsOnly("level");
  }

  @Test
  void scopeFollowsAndAndOrButNotNot() {
    assertThat(
            ScanScope.timeRange(
                parse("(_time:2026-01-05T00Z OR _time:2026-01-05T03Z a) -_time:1h")))
        .isEqualTo(new TimeRange(RandomRows.START, RandomRows.START + 4 * RandomRows.HOUR - 1));
    assertThat(ScanScope.timeRange(parse("_time:1h OR a"))).isEqualTo(TimeRange.ALL);
    assertThat(selectsCart("a ({app=pay} OR {app!=cart})")).isFalse();
    assertThat(selectsCart("{app=~'c.*'} {host=h1}")).isFalse();
    assertThat(selectsCart("{app=~'c.*'} {host!=h1}")).isTrue();
    assertThat(selectsCart("{app=pay} OR a")).isTrue();
    assertThat(selectsCart("-{app=pay}")).isTrue();
  }

  private static boolean selectsCart(String filter) {
    Predicate<StreamSelector.Condition> met =
        condition ->
            condition
                .accepts()
                .test((condition.label().equals("app") ? "cart" : "").getBytes(US_ASCII));
    return ScanScope.streams(parse(filter)).alternatives().stream()
        .anyMatch(conditions -> conditions.stream().allMatch(met));
  }
}
