package dev.cordwood.server.mcp;

import static dev.cordwood.server.mcp.Assistant.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.server.select.Api;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.StringNode;

/** Through a gateway, so that each query must also travel to a node. */
class ToolsTest {
  private static final String HOUR = "'start':'2026-01-05T10:00:00Z','end':'2026-01-05T11:00:00Z'";
  private static final Servers SERVERS = new Servers();

  private static TestServer gateway;
  private static Assistant assistant;

  @BeforeAll
  static void start() {
    gateway = SERVERS.gateway(List.of(SERVERS.node(), SERVERS.node()));
    assistant = Assistant.of(gateway);
    Api.store(
        gateway,
        "{'_time':'2026-01-05T10:00:00Z','app':'web','level':'info','card':'c1','_msg':'GET /cart took 12ms'}",
        "{'_time':'2026-01-05T10:10:00Z','app':'web','level':'error','card':'c2','_msg':'payment failed for ann'}",
        "{'_time':'2026-01-05T10:20:00Z','app':'db','level':'error','_msg':'disk is full'}",
        "{'_time':'2026-01-05T10:40:00Z','app':'web','level':'info','_msg':'GET /cart took 40ms'}",
        "{'_time':'2026-01-05T10:50:00Z','app':'web','level':'error','_msg':'payment failed for bob'}",
        "{'_time':'2026-01-05T11:00:00Z','app':'db','_msg':'too late'}",
        "{'app':'new','_msg':'just now'}");
  }

  @AfterAll
  static void stop() throws Exception {
    SERVERS.close();
  }

  private static List<String> messages(JsonNode answer) {
    return answer.findValuesAsString("_msg");
  }

  @Test
  void answersEachLanguage() {
    for (String query :
        List.of(
            "'query':'payment'",
            "'language':'sql','query':'SELECT * FROM logs WHERE _msg LIKE `pay%`'",
            "'language':'LogQL','query':'{app=\\'web\\'} |= \\'payment\\''")) {
      JsonNode answer = assistant.call("query_logs", HOUR + "," + query);
      assertThat(messages(answer))
          .containsExactly("payment failed for bob", "payment failed for ann");
      assertThat(answer.path("range")).isEqualTo(json("{" + HOUR + "}"));
      assertThat(answer.path("truncated").booleanValue()).isFalse();

      JsonNode cut = assistant.call("query_logs", HOUR + ",'limit':'1'," + query);
      assertThat(messages(cut)).containsExactly("payment failed for bob");
      assertThat(cut.toString()).contains("\"truncated\":true", "has only 1,");
    }
    assertThat(
            assistant
                .call(
                    "query_logs",
                    HOUR
                        + ",'language':'sql','query':'SELECT app, COUNT(*) AS n FROM logs GROUP BY app ORDER BY n'")
                .path("rows"))
        .hasToString(Assistant.spell("[{'app':'db','n':'1'},{'app':'web','n':'4'}]"));
  }

  @Test
  void answersAMetricQueryAtATimeOrInSteps() {
    String query =
        "'language':'logql','query':'sum by (app) (count_over_time({app=\\'web\\'}[30m]))',";
    JsonNode instant = assistant.call("query_logs", query + "'end':'2026-01-05T11:00:00Z'");
    assertThat(instant.path("series")).isEqualTo(json("[{'labels':{'app':'web'},'value':'2'}]"));
    assertThat(instant.at("/range/start").stringValue())
        .isEqualTo("2026-01-05T10:30:00.000000001Z");
    assertThat(assistant.call("query_logs", query + HOUR + ",'step':'30m'").at("/series/0/points"))
        .isEqualTo(json("{'2026-01-05T10:30:00Z':'1','2026-01-05T11:00:00Z':'2'}"));
  }

  @Test
  void readsTheLastHourUnlessTheQueryHasTimes() {
    JsonNode recent = assistant.call("query_logs", "'query':'*'");
    assertThat(messages(recent)).containsExactly("just now");
    assertThat(
            Duration.between(
                Instant.parse(recent.at("/range/start").stringValue()),
                Instant.parse(recent.at("/range/end").stringValue())))
        .hasHours(1);
    assertThat(recent.path("notes").toString()).contains("one hour by default");

    for (String query :
        List.of(
            "'query':'_time:<2026-01-05T10:05:00Z'",
            "'language':'sql','query':'SELECT _msg FROM logs WHERE _time < `2026-01-05T10:05:00Z`'")) {
      JsonNode own = assistant.call("query_logs", query);
      assertThat(messages(own)).containsExactly("GET /cart took 12ms");
      assertThat(own.path("range")).isEqualTo(json("{'start':null,'end':'2026-01-05T10:05:00Z'}"));
    }
    assertThat(
            assistant
                .call("query_logs", "'query':'options(ignore_global_time_filter=true) late'")
                .toString())
        .contains("too late")
        .doesNotContain("one hour");
    assertThat(assistant.call("query_logs", "'query':'absent'").path("notes").toString())
        .contains("Nothing matched");
  }

  @Test
  void countsOverTime() {
    JsonNode hits =
        assistant.call(
            "hits_over_time",
            "'start':'2026-01-05T10:05:00Z','end':'2026-01-05T11:00:00Z','step':'15m','field':'app','limit':1,'query':'level:error | limit 1'");
    assertThat(hits.path("buckets"))
        .isEqualTo(
            json(
                """
        [{'time':'2026-01-05T10:00:00Z','hits':1,'by_value':{'web':1}}, {'time':'2026-01-05T10:15:00Z','hits':1},
         {'time':'2026-01-05T10:30:00Z','hits':0}, {'time':'2026-01-05T10:45:00Z','hits':1,'by_value':{'web':1}}]"""));
    assertThat(hits.path("notes").toString())
        .contains("left out the pipes", "1 commonest of 2", "beyond the range");

    JsonNode open = assistant.call("hits_over_time", "'query':'_time:<2026-01-05T11:00:00Z'");
    assertThat(
            open.path("step").stringValue()
                + " "
                + open.path("total")
                + " "
                + open.path("buckets").size())
        .isEqualTo("2m 5 30");
  }

  @Test
  void listsTheCommonestWithTrueCounts() {
    assertThat(assistant.call("field_names", HOUR + ",'contains':'ar'").path("fields"))
        .isEqualTo(json("[{'name':'card','hits':2}]"));
    JsonNode values = assistant.call("field_values", HOUR + ",'field':'level','limit':1");
    assertThat(values.path("values")).isEqualTo(json("[{'value':'error','hits':3}]"));
    assertThat(values.path("truncated").booleanValue()).isTrue();
    assertThat(assistant.call("streams", HOUR).findValuesAsString("stream"))
        .containsExactly("{app=\"web\"}", "{app=\"db\"}");
    assertThat(assistant.call("patterns", HOUR).path("patterns"))
        .isEqualTo(
            json(
                """
        [{'pattern':'GET /cart took <_>ms','hits':2}, {'pattern':'payment failed for <_>','hits':2}, {'pattern':'disk is full','hits':1}]"""));
  }

  @Test
  void showsARowAmongThoseOfItsStream() {
    JsonNode row = assistant.call("query_logs", HOUR + ",'query':'40ms'").at("/rows/0");
    for (String stream :
        List.of(row.path("_stream_id").toString(), row.path("_stream").toString())) {
      JsonNode context =
          assistant.call(
              "row_context", "'stream':%s,'time':%s".formatted(stream, row.path("_time")));
      assertThat(messages(context.path("before")))
          .containsExactly("GET /cart took 12ms", "payment failed for ann");
      assertThat(messages(context.path("at"))).containsExactly("GET /cart took 40ms");
      assertThat(messages(context.path("after"))).containsExactly("payment failed for bob");
    }
    assertThat(
            messages(
                assistant.call(
                    "row_context",
                    "'stream':%s,'time':%s,'before':1,'after':0"
                        .formatted(row.path("_stream_id"), row.path("_time")))))
        .containsExactly("payment failed for ann", "GET /cart took 40ms");
  }

  @Test
  void leadsToAllLogsOfOneTime() {
    Logs.ok(
        gateway.post(
            "/insert/jsonline?_stream_fields=app",
            IntStream.range(0, 90)
                .mapToObj(
                    i ->
                        "{\"_time\":\"2026-01-05T10:00:0%dZ\",\"app\":\"a\",\"_msg\":\"%d\"}\n"
                            .formatted(i / 30, i))
                .collect(Collectors.joining()),
            "AccountID",
            "6"));
    Assistant other = Assistant.of(gateway, "AccountID", "6");
    String row = "'stream':'{app=\\'a\\'}','time':'2026-01-05T10:00:01Z'";
    List<String> tied = IntStream.range(30, 60).mapToObj(Integer::toString).toList();
    assertThat(messages(other.call("row_context", row + ",'before':20").path("at")))
        .containsExactlyInAnyOrderElementsOf(tied);

    JsonNode cut = other.call("row_context", row);
    assertThat(cut.path("at")).hasSize(21);
    String query = cut.at("/notes/0").stringValue().replaceFirst(".*query_logs: ", "");
    assertThat(messages(other.call("query_logs", "'query':" + StringNode.valueOf(query))))
        .containsExactlyInAnyOrderElementsOf(tied);
  }

  @Test
  void cutsValuesAndNotTheNewestBuckets() {
    JsonNode hits =
        assistant.call(
            "hits_over_time",
            HOUR
                + ",'step':'8s','field':'long','query':'* | format \\'<_time>%s\\' as long'"
                    .formatted("\\u0001".repeat(990)));
    assertThat(hits.path("buckets")).hasSize(450);
    assertThat(hits.path("notes").toString()).contains("3 commonest of 5", "A longer step");
    assertThat(
            assistant
                .call("hits_over_time", "'start':'1678-01Z','end':'2200-01Z'")
                .path("buckets")
                .findValuesAsString("time"))
        .allMatch(time -> time.endsWith("T00:00:00Z"));
  }

  @Test
  void boundsAResultInBytes() {
    String wide =
        IntStream.range(0, 100)
            .mapToObj(field -> "\"f%d\":\"%s\"".formatted(field, "é".repeat(900)))
            .collect(Collectors.joining(",", "{", "}\n"));
    Logs.ok(
        gateway.post(
            "/insert/jsonline",
            ("{\"_msg\":\"x" + "🌲".repeat(7000) + "\"}\n").repeat(30) + wide,
            "AccountID",
            "5"));
    Assistant other = Assistant.of(gateway, "AccountID", "5");

    JsonNode many = other.call("query_logs", "'query':'x*'");
    assertThat(many.path("notes").toString())
        .contains("fill its part of a result", "Long values are cut");
    assertThat(messages(many))
        .hasSizeBetween(10, 29)
        .containsOnly("x" + "🌲".repeat(499) + "…[6501 more characters]");
    assertThat(messages(other.call("query_logs", "'query':'x*','limit':1")).getFirst())
        .endsWith("[1001 more characters]");
    JsonNode one = other.call("query_logs", "'query':'f0:*'");
    assertThat(one.path("notes").toString()).contains("those of its fields that fit");
    for (JsonNode answer : List.of(many, one)) {
      assertThat(answer.path("rows").toString().getBytes(UTF_8).length).isBetween(37_000, 40_002);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
      query_logs     ; 'query':'*','language':'logsql'
      query_logs     ; 'query':'x | union (*)'
      query_logs     ; 'query':'SELECT * FROM logs','language':'sql'
      query_logs     ; 'query':'{app=~\\'.+\\'}','language':'logql'
      query_logs     ; 'query':'count_over_time({app=~\\'.+\\'}[1h])','language':'logql'
      hits_over_time ; 'field':'app'
      hits_over_time ; 'field':'card'
      field_names    ; 'query':'* | format \\'{\\\\\\'<app><card>\\\\\\':1}\\' | unpack_json'
      field_values   ; 'field':'app'
      field_values   ; 'field':'card'
      streams        ; 'query':'*'
      patterns       ; 'query':'* | format \\'<app> <card>x\\''
      row_context    ; 'stream':'{app=~\\'.+\\'}','time':'2026-01-05T10:10:00Z'
      """)
  void aProxysRestrictionsBindEveryTool(String tool, String arguments) {
    String all = tool.equals("row_context") ? arguments : HOUR + "," + arguments;
    Assistant bound =
        new Assistant(gateway, "/mcp?extra_filters=app:web&hidden_fields_filters=card", List.of());
    Pattern secret = Pattern.compile("\"db|c[12<]|<_>x");
    UnaryOperator<String> withoutIds = text -> text.replaceAll("\\p{XDigit}{48}", "");
    assertThat(withoutIds.apply(assistant.call(tool, all).toString())).containsPattern(secret);
    assertThat(withoutIds.apply(bound.call(tool, all).toString()))
        .doesNotContainPattern(secret)
        .doesNotContain("Nothing matched");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
      query_logs     ; 'query':'* | sotr by (a)'                             ; (?s)did you mean 'sort'.*\\^.*cordwood://guide
      query_logs     ; 'query':'SELECT * FROM logs'                     ; set language to sql
      query_logs     ; 'query':'SELECT FROM','language':'sql'           ; one SELECT over the table logs
      query_logs     ; 'query':'CREATE VIEW v AS SELECT * FROM logs','language':'sql' ; one SELECT
      query_logs     ; 'query':'error','language':'logql'               ; starts with a stream selector
      query_logs     ; 'query':'{app=\\'web\\'} | json'                 ; set language to logql
          query_logs     ; 'query':'sum(rate({app=\\'web\\'}[5m]))'         ; set language to logql
          query_logs     ; 'query':'*','language':'kql'                     ; one of logsql, sql, logql
      query_logs     ; 'query':'*','step':'1m'                          ; call hits_over_time
      query_logs     ; 'limit':5                                        ; query is missing
      query_logs     ; 'query':'*','limit':1001                         ; from 1 to 1000
      query_logs     ; 'query':['a']                                    ; not an array
      streams        ; 'extra_filters':''                               ; it takes query, start, end
      streams        ; 'start':'yesterday'                              ; a time such as
      streams        ; 'start':'1h','end':'2h'                          ; must be before end
      streams        ; 'query':'_time:2020Z','start':'1h'               ; leave no time to read
      hits_over_time ; 'step':'1s'                                      ; at most 500 steps, such as 10s
      hits_over_time ; 'step':'1ns','start':'1700-01Z'                  ; at most 500 steps
      row_context    ; 'stream':'* or x','time':'now'                   ; a row's _stream_id
      """)
  void anErrorSaysWhatToMend(String tool, String arguments, String advice) {
    assertThat(assistant.error(tool, arguments)).containsPattern(advice);
  }

  @Test
  void tellsOfTimeoutsAndPartialAnswers() {
    assertThat(
            new Assistant(gateway, "/mcp?timeout=20ms", List.of())
                .error("query_logs", "'query':'" + Api.SILENT + "'"))
        .contains("Shorten the range");

    TestServer lost = SERVERS.node();
    Assistant lame = Assistant.of(SERVERS.gateway(List.of(SERVERS.node(), lost)));
    String address = Servers.address(lost);
    lost.stop();
    assertThat(lame.error("streams", "")).contains("options(allow_partial_response=true)");
    assertThat(lame.call("streams", "'query':'options(allow_partial_response=true) *'").toString())
        .contains("\"partial\":true", address);
  }
}
