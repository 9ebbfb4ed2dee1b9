package dev.cordwood.query.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.storage.block.TimeRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
  private static final Scope NO_SCOPE = new Scope(TimeRange.ALL, Filter.ALL);

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '`',
      textBlock =
          """
          * | sort by (a) | offset 2 | limit 3 => * | sort by (a) offset 2 limit 3
          * | sort by (a) limit 5 | offset 2 | limit 9 => * | sort by (a) offset 2 limit 3
          * | sort by (a) limit 5 | offset 5 => * | sort by (a) limit 5 | offset 5
          * | sort by (a) | fields b | limit 3 => * | sort by (a) limit 3 | fields b
          * | sort by (a) partition by (b) limit 9 | limit 3 => * | sort by (a) partition by (b) limit 9 | limit 3
          * | unroll (a) | limit 3 => * | unroll (a) | limit 3
          a | filter b | filter c => a b c
          a | len(x) n | filter b => a b | len(x) n
          a | len(x) n | filter n:>1 => a | len(x) n | filter n:>1
          a | rename x as y | filter x:1 => a | rename x as y | filter x:1
          a | unpack_json | filter x:1 => a | unpack_json | filter x:1
          a | fields b | filter c:1 => a | fields b | filter c:1
          a | limit 1 | filter b => a | limit 1 | filter b
          x:in(a | filter b | fields x) => x:in(a b | fields x)
          options(global_filter=(g)) a | union (b) => g a | union (g b)
          options(global_filter=(x:in(g | fields x))) a => x:in(g | fields x) a
          """)
  void rewrites(String written, String planned) {
    assertThat(Planner.plan(TestDatabase.query(written), NO_SCOPE))
        .isEqualTo(TestDatabase.query(planned));
  }

  @Test
  void noOptionMovesOrLiftsTheExtraFilter() {
    Filter extra = TestDatabase.query("_time:2026-01-05").filter();
    Query planned =
        Planner.plan(
            TestDatabase.query(
                "* | union (options(time_offset=1d, ignore_global_time_filter=true) _time:2026-01-03)"),
            new Scope(new TimeRange(0, 9), extra));
    assertThat(planned.filter()).isEqualTo(Filter.and(extra, new Filter.Time(new TimeRange(0, 9))));
    Query inner = ((RowSource.Subquery) ((Pipe.Union) planned.pipes().getFirst()).source()).query();
    assertThat(inner.filter())
        .isEqualTo(TestDatabase.query("_time:2026-01-05 _time:2026-01-02").filter());
  }
}
