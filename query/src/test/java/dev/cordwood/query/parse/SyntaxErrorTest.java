package dev.cordwood.query.parse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.time.ZoneOffset;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxErrorTest {
  private static QuerySyntaxException errorOf(String text) {
    QuerySyntaxException error =
        catchThrowableOfType(QuerySyntaxException.class, () -> Queries.parse(text));
    assertThat(error).isNotNull();
    return error;
  }

  /** The faulty place is between guillemets. */
  static Stream<Object[]> errors() {
    return Queries.table(
        """
        «» => expected a filter
        a or «» => expected a filter
        (a«» => expected ')'
        a«)» => expected '|' or the end
        level«=»error => expected ':'
        n «>» 5 => expected ':'
        ann«@»shop => needs quotes
        «"disk» => closing "
        ~"é«\\d»" => unknown escape
        ~«"[z-a]"» => z-a
        a:«contans_any»(b) => did you mean 'contains_any'?
        a:in«(b c)» => values with commas
        a:in(b | fields c | limit «x») => whole number
        a:string_range«(b)» => takes 2 arguments, not 1
        a:ipv4_range(«10.0.0.0/33») => IPv4 address
        _time:«2026-02-30» => a duration such as 5m or a time
        _stream_id:«abc» => 48 hex digits
        {a=b «c»=d} => expected ',', 'or' or '}'
        options(«concurency»=1) a => did you mean 'concurrency'?
        a | «» => expected a pipe
        a | «srot» by (b) => did you mean 'sort'?
        a | «limti» 5 => did you mean 'limit'?
        a | «feilds» b, c => did you mean 'fields'?
        a | «stast» count() => did you mean 'stats'?
        a | stats «cuont»() => did you mean 'count'?
        a | math «rond»(b) => did you mean 'round'?
        a | total_stats «avg»(b) => expected one of count, first
        a | stats by (b) «count() b» => is taken
        a | stats quantile(«2», b) => from 0 to 1
        a | sort by («b*») => without a wildcard
        a | sort limit 1 «limit» 2 => only one limit
        a | extract «"<b><c>"» => text between
        a | format «"<b"» => closing '>'
        a | extract_regexp «"(b)"» => named group
        a | limit 1 | «stream_context after 1» => right after the filters
        """);
  }

  @ParameterizedTest
  @MethodSource("errors")
  void saysWhereAndWhat(String marked, String reason) {
    QuerySyntaxException error = errorOf(marked.replaceAll("[«»]", ""));
    assertThat(error.reason()).contains(reason);
    assertThat(error.offset()).isEqualTo(marked.indexOf('«'));
    assertThat(error.length()).isEqualTo(marked.indexOf('»') - marked.indexOf('«') - 1);
  }

  @Test
  void showsThePlace() {
    assertThat(errorOf("error\n\t| limit ten | head"))
        .hasMessage(
            """
            syntax error at line 2, column 10: expected a whole number that is not negative, found 'ten'
               | limit ten | head
                       ^^^\
            """);
  }

  @Test
  void showsOnlyPartOfALongLine() {
    assertThat(errorOf("a ".repeat(1000) + "@" + " b".repeat(1000)).getMessage())
        .hasSizeLessThan(300)
        .contains("a @ b");
  }

  @Test
  void aFilterTakesNoPipes() {
    assertThatThrownBy(() -> LogsQl.parseFilter("a | limit 1", 0, ZoneOffset.UTC))
        .hasMessageContaining("the end of the filter");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(",
        "!(a ",
        "a:in(",
        "* | union (",
        "* | count() if (a:in(",
        "options(global_filter=(a:in("
      })
  void boundsNesting(String opening) {
    assertThat(errorOf(opening.repeat(10_000)).reason()).contains("nested too deeply");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(", "-", "abs("})
  void boundsNestingInMath(String opening) {
    assertThat(errorOf("* | math " + opening.repeat(10_000)).reason())
        .contains("nested too deeply");
  }

  @Test
  void boundsChains() {
    assertThat(errorOf("* | math a" + "+a".repeat(10_000)).reason())
        .contains("at most 500 operators");
    assertThat(errorOf("*" + "|a".repeat(10_000)).reason()).contains("at most 1000 pipes");
    String regexps =
        IntStream.range(0, 3000).mapToObj(i -> "~a" + i).collect(Collectors.joining(" "));
    assertThat(errorOf(regexps).reason()).contains("at most 2000 regular expressions");
    assertThat(errorOf("a".repeat(LogsQl.MAX_LENGTH + 1)).reason()).contains("characters");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a:in(* | count() if (%s) | keep a)",
        "a:in(* | count() switch(case (%s) b, default c) | keep b)"
      })
  void boundsShorthandsThatMultiply(String template) {
    String text = "a";
    for (int i = 0; i < 30; i++) {
      text = template.replace("%s", text);
    }
    assertThat(errorOf(text).reason()).contains("too large");
  }

  @Test
  void takesWhatIsLongButShallow() {
    Queries.assertSurvivesPrinting(
        Queries.parse("!".repeat(50_000) + "a" + " or b:in(c, d)".repeat(5_000)));
    Queries.assertSurvivesPrinting(Queries.parse("* | math a" + "+a".repeat(500)));
  }
}
