package dev.cordwood.query.logql.syntax;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.query.logql.plan.LogPlans;
import dev.cordwood.query.logql.plan.RangePlan;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.parse.QuerySyntaxException;
import dev.cordwood.query.plan.Planner;
import dev.cordwood.query.plan.Scope;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.storage.block.TimeRange;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LogQlTest {
  private static final List<String> QUERIES =
      List.of(
          "{a=\"b\", c!=\"d\", e=~\"f.*\", g!~\"h\"} |= \"x\" or \"y\" != \"z\\n\\xff\" |~ \"a+\" !~ \"b\" |> \"<_> a\" !> \"b <_>\" |= ip(\"10.0.0.0/8\")",
          "{a=\"b\"} | json | json x, y=\"a[0].b\" | logfmt --strict --keep-empty z=\"k\" | regexp \"(?P<w>.)\" | pattern \"<p> <_>\" | unpack | decolorize",
          "{a=\"b\"} | x=\"1\" or (y > 1.5s and z <= 2MiB) or w != ip(\"::1\") | service_name=~\"s\" | n == -1e-3 | d >= 1d",
          "{a=\"b\"} | line_format \"{{.a | upper}}\" | label_format x=y, z=\"{{.x}}\" | drop a, b=\"c\" | keep x, z=~\"y\"",
          "sum by (a, detected_level) (rate({a=\"b\"}[5m] offset 1h)) / on (a) group_left (c) count_over_time({a=\"b\"} | json [1h30m]) > bool 0.5",
          "quantile_over_time(0.9, {a=\"b\"} | logfmt | unwrap duration(x) | __error__=\"\" [1d] offset -5m) without (y)",
          "topk(3, label_replace(sort_desc(bytes_rate({a_b=\"c\"}[500ms])), \"x\", \"$1\", \"a\", \"(.*)\")) or vector(0) unless vector(1) ^ 2 ^ vector(3)",
          "(vector(1) + vector(2)) * vector(3) - (vector(4) - first_over_time({a=\"b\"} | unwrap bytes(x) [1s]) by ())");

  private static final List<String> TOKENS =
      QUERIES.stream()
          .flatMap(
              query ->
                  Pattern.compile("\"(\\\\.|[^\"])*\"|[\\w.]+|[|!=~<>]+|\\S")
                      .matcher(query)
                      .results()
                      .map(MatchResult::group))
          .distinct()
          .toList();

  static List<String> queries() {
    return QUERIES;
  }

  @ParameterizedTest
  @MethodSource("queries")
  void theCanonicalFormPrintsAsItIs(String query) {
    assertThat(LogQlPrinter.print(LogQl.parse(query))).isEqualTo(query);
    checkPlans(LogQl.parse(query));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '\'',
      textBlock =
          """
      {a="b"} | yaml => there is no stage 'yaml'
      {a="b"} | logfmt --loose => only the flags --strict and --keep-empty
      {a="b"} | line_format "{{shout .a}}" => shout
      {a="b"} | json x="a[" => character 3 of the JSON path
      {a="b"} |~ "\\d" => unknown escape
      {a="b"} |~ "(x" => invalid regexp `(x`
      {a=~".*"} => a matcher that an empty value fails
      {a="b"}[5m] => a range belongs inside a function
      rate({a="b"}[$__auto]) => a dashboard's variable
      rate({a="b"}[5m:1m]) => no subqueries
      rate({a="b"}[0s]) => longer than zero
          rate({a="b"}[1.5h]) => whole units
      rate({a="b"}[5m]) by (a) => rate takes no grouping
      variants(rate({a="b"}[5m])) of ({a="b"}[5m]) => the function 'variants' is not supported
      avg_over_time({a="b"}[5m]) => needs an unwrap stage
      sum_over_time({a="b"} | unwrap x | json [5m]) => only label filters can follow unwrap
      sum({a="b"}) => log lines, not numbers
      """)
  void aRefusalNamesItsCause(String query, String cause) {
    assertThatThrownBy(() -> LogQl.parse(query))
        .isInstanceOf(QuerySyntaxException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void commentsAreSpace() {
    assertThat(LogQl.parse("{a=\"#\"} # one\n |= `//` /* two */ // three"))
        .isEqualTo(LogQl.parse("{a=\"#\"} |= \"//\""));
  }

  @Test
  void noQueryExhaustsTheStack() {
    for (String query :
        List.of(
            "(".repeat(50_000),
            "sum(".repeat(50_000),
            "rate(" + "(".repeat(50_000),
            "{a=\"b\"} | " + "(".repeat(50_000),
            "{a=\"b\"}" + " | json".repeat(50_000),
            "vector(1)" + " + vector(1)".repeat(50_000),
            "2" + " ^ 2".repeat(50_000))) {
      assertThatThrownBy(() -> LogQl.parse(query))
          .isInstanceOf(QuerySyntaxException.class)
          .hasMessageMatching("(?s).*(too deeply|more than 400).*");
    }
  }

  @Property(tries = 20_000, seed = "9")
  void anyTextIsRefusedOrPrintsAndPlansBack(@ForAll Random source) {
    Random random = new Random(source.nextLong());
    StringBuilder text = new StringBuilder(QUERIES.get(random.nextInt(QUERIES.size())));
    for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
      int at = random.nextInt(text.length() + 1);
      int end = Math.min(text.length(), at + random.nextInt(random.nextBoolean() ? 3 : 30));
      text.replace(
          at,
          end,
          switch (random.nextInt(4)) {
            case 0 -> "";
            case 1 -> Character.toString(random.nextBoolean() ? random.nextInt(128) : 0x1f332);
            default -> " " + TOKENS.get(random.nextInt(TOKENS.size())) + " ";
          });
    }
    Expr query;
    try {
      query = LogQl.parse(text.toString());
    } catch (QuerySyntaxException e) {
      assertThat(e.offset() + e.length()).isBetween(0, text.length());
      assertThat(e.getMessage()).contains(e.reason());
      return;
    }
    String printed = LogQlPrinter.print(query);
    assertThat(LogQlPrinter.print(LogQl.parse(printed))).as("%s", text).isEqualTo(printed);
    checkPlans(query);
  }

  /** A gateway's plan must mean the same to its nodes. */
  private static void checkPlans(Expr query) {
    switch (query) {
      case Expr.Logs logs -> checkPrinted(LogPlans.first(logs, true, 10));
      case Expr.Range range ->
          checkPrinted(
              RangePlan.of(
                      range,
                      requireNonNullElse(range.grouping(), Expr.Grouping.EACH_SERIES),
                      new Steps(-7, 14_000_000_000L, 3))
                  .query());
      case Expr.Aggregation aggregation -> checkPlans(aggregation.operand());
      case Expr.LabelReplace replace -> checkPlans(replace.operand());
      case Expr.Binary binary ->
          List.of(binary.left(), binary.right()).forEach(LogQlTest::checkPlans);
      case Expr.Scalar _, Expr.Vector _ -> {}
    }
  }

  private static void checkPrinted(Query query) {
    String printed = Printer.print(plan(query));
    assertThat(Printer.print(LogsQl.parsePrinted(printed, LogQl.EMBEDDED))).isEqualTo(printed);
  }

  private static Query plan(Query query) {
    return Planner.plan(query, new Scope(TimeRange.ALL, Filter.ALL));
  }

  @Test
  void filtersAndSumsBecomeWhatLogsQlWouldHave() {
    Expr.Aggregation sum =
        (Expr.Aggregation)
            LogQl.parse(
                "sum by (level) (count_over_time({app=\"a\"} | user=\"u\" | drop x |= \"oops\" [1m]))");
    Query planned =
        plan(
            RangePlan.of(
                    (Expr.Range) sum.operand(), sum.grouping(), new Steps(-1, 60_000_000_000L, 9))
                .query());
    assertThat(Trees.conjuncts(planned.filter()))
        .contains(
            LogsQl.parseFilter("*oops*", 0, ZoneOffset.UTC),
            LogsQl.parseFilter("'$user':=u", 0, ZoneOffset.UTC));
    assertThat(planned.pipes().getLast())
        .isEqualTo(
            LogsQl.parse("* | stats by (_time:1m, '$level') count() n", 0, ZoneOffset.UTC)
                .pipes()
                .getFirst());
  }

  @Test
  void logsQlItselfHasNoWayToLogQl() {
    assertThatThrownBy(() -> LogsQl.parse("* | @\"| json\"", 0, ZoneOffset.UTC))
        .isInstanceOf(QuerySyntaxException.class);
  }
}
