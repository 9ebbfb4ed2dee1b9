package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterExamplesTest {
  static RowFilter compile(String filter) {
    return RowFilter.compile(parse(filter));
  }

  static Filter parse(String filter) {
    return LogsQl.parseFilter(filter, RandomRows.START, ZoneOffset.UTC);
  }

  @Test
  void templatesInPiecesMatchAsPlainTextDoes(@TempDir Path folder) throws IOException {
    List<String> words =
        List.of("disk", "full", "a7 on", "Disk 12", "x\" y", "é", "id=3fa85f64", "");
    Random random = new Random(1);
    List<Map<String, String>> rows = new ArrayList<>();
    for (int row = 0; row < 2000; row++) {
      String message =
          Stream.of("first", "second", "third", "fourth")
              .map(key -> "\"%s\":\"%s\"".formatted(key, words.get(random.nextInt(words.size()))))
              .collect(Collectors.joining(",", "{", "}"));
      rows.add(
          Map.of(
              Fields.TIME,
              "2026-01-05T10:00:00Z",
              Fields.STREAM,
              "{}",
              Fields.MESSAGE,
              row % 99 == 0 ? "" : message));
    }
    try (StoredRows stored = new StoredRows(folder)) {
      Tenant tenant = stored.add(rows);
      stored.flush();
      try (Snapshot snapshot = stored.snapshot()) {
        Block block = StoredRows.blocks(snapshot, tenant).getFirst();
        assertThat(((TemplateColumn) block.column(Fields.MESSAGE)).templateList().isCut()).isTrue();
        for (String filter :
            List.of(
                "disk",
                "i(DISK) -full",
                "`full\",\"third`",
                "`x\" y`",
                "`,\"second\":\"é`",
                "*a85f*",
                "a7 12",
                "~`k.,.t`",
                "\"\"")) {
          assertThat(TestColumns.of(block).matching(compile(filter)))
              .as(filter)
              .isNotEmpty()
              .isEqualTo(TestColumns.ofText(rows).matching(compile(filter)));
        }
      }
    }
  }

  /** Each line has a filter, values that match and values that do not. ∅ is the empty value. */
  @ParameterizedTest
  @CsvSource(
      delimiterString = " ; ",
      quoteCharacter = '§',
      textBlock =
          """
          disk ; disk | a disk. | disks disk ; Disk | disks | disk_1 | édisk | ∅
          "disk full" ; a disk full! ; disk  full | disk fully
          "-x" ; a-x ; -xy
          "" ; ∅ ; a
          _msg:* ; a | - ; ∅
          dis* ; a disk | dis ; undis
          *is* ; disk ; IS
          i("ОШИБКА 300k") ; ошибка 300K | Ошибка 300\u212a ; ошибка 300kb
          i(Dis*) ; DISK ; UNDIS
          ="a b" ; a b ; a b c | A b
          ="a b"* ; a b | a bc ; c a b
          in(a, "") ; a | ∅ ; a b
          contains_any(ab, "c d", "$") ; x ab | c d. | a$b ; abc | c de
          contains_any("", a) ; b | ∅ ; §§
          contains_all(b, "a c") ; a c b ; a c | b a cd
          seq(a, "b c", a) ; a b c a ; b c a a | a b c
          ~"^a.+z$" ; a-z ; az | ba-z
          len_range(2, 3) ; éé | abc ; é | abcd
          string_range(b, d) ; b | cz ; d | B | ∅
          range(1, 1KiB] ; 1.5 | 1024 | 0x10 | 1e3 ; 1 | 1025 | 5 apples | ∅
          <1 ; 0 | - ; -- | n/a
          ipv6_range("::/0") ; ::1 | 10.2.3.4 ; 10.2.3.04
          ipv4_range(010.2.3.4) ; 10.2.3.04 ; 8.2.3.4
          >9007199254740992 ; 9007199254740993 ; 9007199254740992
          ipv4_range(10.0.0.0/8) ; 10.2.3.4 ; 11.0.0.0 | at 10.2.3.4 | 167772161
          ipv6_range("fd00::/16") ; fd00::1 | FD00:1::2 ; fd01:: | 10.2.3.4
          json_array_contains_any(a, 1.50) ; ["b","a"] | [1.50] | ["\\u0061"] ; [["a"]] | [1.5] | ["a" | ["a"]x | a
          pattern_match("<N>") ; took 12ms | v2 | face ; 12q | q12 | abcde
          pattern_match("<W> <IP4>:<N>") ; to 1.2.3.4:80 | "a b" 1.2.3.4:80 ; - 1.2.3.4:80 | to 1.2.3:80
          pattern_match_full("<DATETIME>") ; 2026-01-05T10:20:30.5+01:00 | 2026/01/05 10:20:30 ; 2026-01-05
          pattern_match_prefix("<UUID>") ; 2edfed59-3e98-4073-bbb2-28d321ca71a7 ok ; id 1-2-3-4-5
          pattern_match_suffix("at <TIME>") ; at 1:2:3 at 10:20:30,5 ; at 10:20:30.
          a -b OR c ; a | b c ; a b | ∅
          """)
  void onTheMessage(String filter, String matching, String others) {
    check(filter, Fields.MESSAGE, matching, others);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ; ",
      textBlock =
          """
          _time:2026-01-05T10Z ; _time ; 2026-01-05T10:59:59.9Z | 2026-01-05 11:00:00+01:00 ; 2026-01-05T11:00:00Z | soon | ∅
          _time:day_range[09:00, 17:00) offset 2h ; _time ; 2026-01-05T07:00:00Z ; 2026-01-05T15:00:00Z | ∅
          _time:week_range[Mon, Fri] ; _time ; 2026-01-05T00:00:00Z | 1969-12-31T00:00:00Z ; 2026-01-04T23:59:59Z
          {app=~"pay|cart",host!="h1"} ; _stream ; {app="pay"} | {app="cart",host="h2"} ; {app="pay-eu"} | {app="pay",host="h1"}
          {app="a\\"b" or app=""} ; _stream ; {app="a\\"b"} | {} ; {app="a"} | no stream | ∅
          k8s.*:pay ; k8s.pod ; pay-1 ; cart | ∅
          """)
  void onOtherFields(String filter, String field, String matching, String others) {
    check(filter, field, matching, others);
  }

  private static void check(String filter, String field, String matching, String others) {
    List<String> wanted = split(matching);
    List<String> all = split(matching + (others.isEmpty() ? "" : " | " + others));
    TestColumns columns =
        TestColumns.ofText(all.stream().map(value -> Map.of(field, value)).toList());
    assertThat(Arrays.stream(columns.matching(compile(filter))).mapToObj(all::get))
        .isEqualTo(wanted);
  }

  private static List<String> split(String values) {
    return List.of(values.replace("∅", "").split(" \\| ", -1));
  }

  @ParameterizedTest
  @CsvSource({
    "uint8, 0 | 255",
    "uint64, 1 | 18446744073709551615",
    "int64, 1 | -9223372036854775808",
    "float64, 1 | 0.5",
    "ipv4, 10.2.3.4",
    "iso8601, 2026-01-05T10:00:00Z",
    "string, 1 | 007"
  })
  void textHasTheTypeOfItsValues(String type, String values) {
    check("value_type(" + type + ")", Fields.MESSAGE, values, "∅");
  }

  @Test
  void fieldsCompareAsNumbersOnlyIfBothAre() {
    TestColumns columns =
        TestColumns.ofText(
            List.of(
                Map.of("a", "9", "b", "10"),
                Map.of("a", "9", "b", "10x"),
                Map.of("a", "1.0", "b", "1"),
                Map.of()));
    assertThat(columns.matching(compile("a:lt_field(b)"))).containsExactly(0);
    assertThat(columns.matching(compile("a:le_field(b)"))).containsExactly(0, 2, 3);
    assertThat(columns.matching(compile("a:eq_field(b)"))).containsExactly(3);
  }

  @Test
  void malformedBytesDoNotEndAWord() {
    Column value = new ConstantColumn("a\u00ff b".getBytes(ISO_8859_1), 1);
    assertThat(matching("a OR i(A)", value)).isEmpty();
    assertThat(matching("a* b \"\\xff\" i(\"A\\xff\") len_range(4, 4)", value)).containsExactly(0);
  }

  @Test
  void computedNumbersMatchAsTheyPrint() {
    Column floats = new FloatColumn(new double[] {0.5, 2, Double.NaN, 1e300, -1 / 0.0}, 5);
    assertThat(matching(">0.5", floats)).containsExactly(1, 3);
    assertThat(matching("<=0.5", floats)).containsExactly(0, 4);
    assertThat(matching("NaN OR =2", floats)).containsExactly(1, 2);
    assertThat(matching("value_type(float64)", floats)).hasSize(5);
  }

  @Test
  void wholeNumbersAreExactToTheEndsOfALong() {
    long[] values = {Long.MIN_VALUE, -1, Long.MAX_VALUE - 1, Long.MAX_VALUE};
    Column longs = NumberColumn.ofIntegers(values, values.length);
    assertThat(matching(">9223372036854775806", longs)).containsExactly(3);
    assertThat(matching(">9223372036854775807", longs)).isEmpty();
    assertThat(matching("<-9223372036854775807", longs)).containsExactly(0);
    assertThat(matching("1 OR 9223372036854775808", longs)).containsExactly(0, 1);
  }

  @Test
  void listsMayBeVeryLong() {
    Values ids =
        new Values.Listed(IntStream.range(0, 200_000).mapToObj(id -> Text.of("u" + id)).toList());
    TestColumns columns =
        TestColumns.ofText(
            List.of(Map.of("v", "u199999"), Map.of("v", "by u7."), Map.of("v", "u200000")));
    assertThat(columns.matching(RowFilter.compile(Filter.on("v", new Condition.In(ids)))))
        .containsExactly(0);
    assertThat(columns.matching(RowFilter.compile(Filter.on("v", new Condition.ContainsAny(ids)))))
        .containsExactly(0, 1);
    assertThat(columns.matching(RowFilter.compile(Filter.on("v", new Condition.ContainsAll(ids)))))
        .isEmpty();
  }

  @Test
  void patternsFinishOnVeryLongWords() {
    for (String unit : List.of("1", "\\\"")) {
      Column value = ConstantColumn.of(unit.repeat(1_000_000) + "- q!", 1);
      assertThat(matching("pattern_match('<W>!')", value)).containsExactly(0);
      assertThat(matching("pattern_match('1<N>!')", value)).isEmpty();
    }
  }

  private static int[] matching(String filter, Column messages) {
    return new TestColumns(Map.of(Fields.MESSAGE, messages), messages.size())
        .matching(compile(filter));
  }
}
