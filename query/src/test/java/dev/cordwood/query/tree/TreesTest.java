package dev.cordwood.query.tree;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.parse.LogsQl;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreesTest {
  private static Query parse(String text) {
    return LogsQl.parse(text, 0, ZoneOffset.UTC);
  }

  /** Each {@code @} is the filter of a query. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "@ !(a or b:in(@ c:contains_any(@ | keep c) | keep b))",
        "options(global_filter=(a:contains_all(@ | keep a))) @",
        "@ _stream_id:in(@ | keep _stream_id) | filter a:in(@ | uniq a)",
        "@ | format if (a:in(@ | keep a)) x | count() if (a:in(@ | keep a)) n",
        "@ | count() switch(case (a:in(@ | keep a)) x, default y)",
        "@ | join (a) (@ | union (@)) | union rows({a:b})"
      })
  void restrictsEverySubquery(String text) {
    assertThat(Trees.restrict(parse(text.replace("@", "q")), parse("tenant:=1").filter()))
        .isEqualTo(parse(text.replace("@", "tenant:=1 q")));
  }

  @Test
  void restrictsAllAlternatives() {
    assertThat(Trees.restrict(parse("a or b"), parse("c or d").filter()))
        .isEqualTo(parse("(c or d) (a or b)"));
  }

  @Test
  void listsTheFieldsThatAFilterReads() {
    Filter filter = parse("x or !(a*:y _time:1h {s=t}) b:lt_field(c) d:in(e:f | keep g)").filter();
    assertThat(Spelling.fields(List.copyOf(Trees.fieldsRead(filter))))
        .isEqualTo("_msg, a*, _time, _stream, b, c, d");
  }

  @Test
  void listsTheFieldsThatAnExpressionReads() {
    Pipe.Calculate math = (Pipe.Calculate) parse("* | math -a + max(b, 1) * a").pipes().getFirst();
    assertThat(Trees.fieldsRead(math.assignments().getFirst().expression()))
        .containsExactly("a", "b");
  }

  @Test
  void replacesSubqueriesWithValues() {
    assertThat(
            Trees.mapValues(
                parse("x !a:contains_any(* | keep b)").filter(),
                subquery -> Values.of(subquery.field())))
        .isEqualTo(parse("x !a:contains_any(b)").filter());
  }
}
