package dev.cordwood.server.loki;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.WebSocketClient;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.server.select.request.Parameters;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What the recorded cases cannot show. The server is a gateway, so its nodes run the same plans.
 */
@Timeout(120)
class LokiApiTest {
  private static final String ALL = "{service_name=~\".+\"}";

  @AutoClose private static final Servers SERVERS = new Servers();
  private static TestServer node;
  private static TestServer server;

  @BeforeAll
  static void load() {
    node = SERVERS.node();
    TestServer other = SERVERS.node();
    server = SERVERS.gateway(List.of(node, other));
    Loki.store(
        node,
        "app,k8s.pod-name",
        Loki.row(
            1000,
            "{\"level\":\"WARN\",\"http\":{\"status\":503},\"took\":\"1.5s\",\"app\":\"inner\"}",
            "app",
            "api",
            "k8s.pod-name",
            "p1",
            "trace.id",
            "t1"),
        Loki.row(
            2000,
            "user ann signed in from 10.0.0.1",
            "app",
            "web",
            "severity",
            "Informational",
            "trace_id",
            "t2",
            "trace.id",
            "shadowed"),
        Loki.row(3000, "user bob signed in from 10.0.0.2", "app", "web", "severity", "info"));
    Loki.store(
        other,
        "service.name,host",
        Loki.row(
            1_900_000,
            "no error here level=debug size=2KB ok=true",
            "service.name",
            "db",
            "host",
            "h"),
        Loki.row(1_901_000, "disk Error: errors abound", "host", "h"),
        Loki.row(1_902_000, "quiet", "host", "h", "detected_level", "own"));
    Logs.ok(server.post("/internal/force_flush", ""));
  }

  private static String text(String route, String query, String... more) {
    return Loki.json(server, route, query, more).toString().replace('"', '\'');
  }

  @Test
  void otherCharactersInNamesAreUnderscores() {
    assertThat(
            Loki.lines(
                server,
                "{k8s_pod_name=\"p1\"} | trace_id=\"t1\" | line_format \"{{.k8s_pod_name}}\""))
        .containsExactly("app=api,k8s_pod_name=p1,trace_id=t1 p1");
    assertThat(
            Loki.vector(
                server,
                "sum by (trace_id) (count_over_time({app=~\".+\", k8s_pod_name!~\"x\"}[1h]))"))
        .containsExactly("1", "trace_id=shadowed 1", "trace_id=t1 1");
    assertThat(text("labels", "")).contains("['app','host','k8s_pod_name','service_name']");
    assertThat(text("label/k8s_pod_name/values", "")).contains("['p1']");
  }

  @Test
  void aLabelCanHaveTheNameOfAReservedField() {
    assertThat(
            Loki.lines(
                server,
                "{host=\"h\"} |= \"quiet\" | label_format _time=\"a\", _msg=\"b\" | keep _time, _msg"))
        .containsExactly("_msg=b,_time=a quiet");
  }

  @Test
  void derivedLabelsShowOnlyWhereTheyAreNamed() {
    assertThat(
            Loki.vector(
                server, "sum by (service_name, detected_level) (count_over_time(" + ALL + "[1h]))"))
        .containsExactly(
            "detected_level=debug,service_name=db 1",
            "detected_level=error,service_name=unknown_service 1",
            "detected_level=info,service_name=web 2",
            "detected_level=own,service_name=unknown_service 1",
            "detected_level=warn,service_name=api 1");
    assertThat(
            Loki.lines(
                server, "{service_name=\"unknown_service\"} | logfmt | detected_level=~\"err.*\""))
        .containsExactly("host=h disk Error: errors abound");
    assertThat(
            Loki.lines(
                server,
                "{service_name=\"api\"} | line_format \"{{.service_name}} {{.detected_level}}\" | drop trace_id"))
        .containsExactly("app=api,k8s_pod_name=p1 api warn");
    assertThat(
            Loki.vector(
                server,
                "sum without (trace_id) (count_over_time({service_name=\"web\"} | drop severity, detected_level=\"x\" [1h]))"))
        .containsExactly("app=web 2");
    assertThat(
            Loki.vector(
                server,
                "sum by (detected_level) (count_over_time({app=\"web\"} | drop detected_level [1h]))"))
        .containsExactly("2");
    assertThat(
            Loki.vector(
                server,
                "sum by (level, detected_level) (count_over_time({app=~\".+\"} | json | drop __error__ [1h]))"))
        .containsExactly("detected_level=info 2", "level=WARN 1");
    assertThat(text("label/service_name/values", ""))
        .contains("['api','db','unknown_service','web']");
    assertThat(text("detected_labels", "{app=~\".+\"}"))
        .isEqualTo(
            "{'detectedLabels':[{'label':'app','cardinality':2},{'label':'k8s_pod_name','cardinality':1},{'label':'service_name','cardinality':2}]}");
  }

  @Test
  void volumesAreTheBytesOfLines() {
    assertThat(text("index/stats", "{app=\"web\"} |= \"ignored\""))
        .isEqualTo("{'streams':1,'chunks':1,'bytes':64,'entries':2}");
    assertThat(text("index/stats", "{app=\"none\"}"))
        .isEqualTo("{'streams':0,'chunks':0,'bytes':0,'entries':0}");
    assertThat(Loki.samples(Loki.result(server, "index/volume", ALL, "limit", "3")))
        .containsExactly("service_name=api 66", "service_name=web 64", "service_name=db 42");
    assertThat(Loki.samples(Loki.result(server, "index/volume", ALL, "targetLabels", "host")))
        .containsExactly("host=h 72");
    assertThat(
            Loki.samples(
                Loki.result(server, "index/volume", "{host=\"h\"}", "aggregateBy", "labels")))
        .containsExactly("host= 72", "service_name= 72");
    long start = Loki.START.getEpochSecond();
    assertThat(text("index/volume_range", ALL, "step", "30m", "limit", "3"))
        .contains(
            "'matrix'",
            "{'service_name':'api'},'values':[[" + (start + 1800) + ",'66']]",
            "{'service_name':'db'},'values':[[" + (start + 3600) + ",'42']]");
    assertThat(text("index/volume_range", "{app=\"web\"}", "step", "30m"))
        .contains("'vector'", "'value':[" + (start + 1800) + ",'64']");
  }

  @Test
  void fieldsAreDetectedWithTheirTypesAndParsers() {
    assertThat(text("detected_fields", ALL))
        .contains(
            "{'label':'app_extracted','type':'string','cardinality':1,'parsers':['json'],'jsonPath':['app']}",
            "{'label':'detected_level','type':'string','cardinality':5,'parsers':null}",
            "{'label':'http_status','type':'int','cardinality':1,'parsers':['json'],'jsonPath':['http','status']}",
            "{'label':'level','type':'string','cardinality':2,'parsers':['json','logfmt']",
            "{'label':'ok','type':'boolean','cardinality':1,'parsers':['logfmt']}",
            "'size','type':'bytes'",
            "'took','type':'duration'",
            "'limit':1000")
        .doesNotContain("'host'");
    assertThat(text("detected_fields", "{app=\"none\"}")).isEqualTo("{}");
    assertThat(text("detected_field/detected_level/values", ALL, "line_limit", "3"))
        .isEqualTo("{'values':['debug','error','own'],'limit':1000}");
    assertThat(Loki.ask(server, "detected_field/level", ALL).statusCode()).isEqualTo(404);
  }

  @Test
  void aPatternFindsItsLinesAsAFilter() {
    JsonNode patterns = Loki.json(server, "patterns", ALL, "step", "60").get("data");
    assertThat(patterns.get(0).toString().replace('"', '\''))
        .isEqualTo(
            "{'pattern':'user <_> signed in from <_>','level':'info','samples':[["
                + Loki.START.getEpochSecond()
                + ",2]]}");
    assertThat(patterns)
        .hasSize(5)
        .allSatisfy(
            each ->
                assertThat(Loki.lines(server, ALL + " |> " + each.get("pattern")))
                    .hasSize(each.at("/samples/0/1").asInt()));
  }

  @Test
  void clientsLearnWhatTheServerIs() {
    assertThat(text("format_query", "SUM(rate({a=`b`}|=\"c\"[90s]))BY(a)"))
        .isEqualTo(
            "{'status':'success','data':'sum by (a) (rate({a=\\'b\\'} |= \\'c\\' [1m30s]))'}");
    assertThat(text("status/buildinfo", "")).startsWith("{'version':'3.");
    assertThat(Loki.json(node, "drilldown-limits", "").at("/limits/retention_period").asString())
        .matches("[1-9]\\d+s");
  }

  @Test
  void aProxysRestrictionsBindEveryRoute() {
    for (String route :
        List.of(
            "query_range",
            "labels",
            "series",
            "detected_labels",
            "detected_fields",
            "index/volume",
            "patterns")) {
      String[] names = {"match[]", ALL, "aggregateBy", "labels"};
      assertThat(text(route, ALL, names)).as(route).containsPattern("took|k8s_pod_name");
      assertThat(text(route, ALL, Servers.with(names, "extra_filters", "-k8s.pod-name:p1")))
          .as(route)
          .doesNotContainPattern("took|k8s_pod_name");
      assertThat(text(route, ALL, Servers.with(names, "hidden_fields_filters", "k8s.*,trace.id")))
          .as(route)
          .doesNotContain("k8s", "p1", "t1");
    }
    assertThat(text("label/service_name/values", "", "hidden_fields_filters", "app"))
        .doesNotContain("web");
  }

  @Test
  void theLimitsOfOtherQueriesApply() {
    try (TestServer strict =
        TestServer.start("-search.maxQueryTimeRange=2h", "-search.maxQueryLen=100")) {
      assertThat(Loki.ask(strict, "query", "rate({a=\"b\"}[3h])").body())
          .contains("-search.maxQueryTimeRange");
      assertThat(Loki.ask(strict, "labels", "{a=\"" + "b".repeat(100) + "\"}").body())
          .contains("-search.maxQueryLen");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
      count_over_time({app="web"} | json [1h]) => JSONParserErr in the series {__error__="JSONParserErr", __error_details__="the line is not a JSON object"
      sum by (app) (count_over_time({app="web"} | json [1h])) => | __error__=""
      count_over_time({app=~".+"}[1h]) / on () vector(1) => needs group_left
      vector(1) / on () count_over_time({app=~".+"}[1h]) => many-to-many
      """)
  void aMetricThatWouldBeWrongIsRefused(String query, String cause) {
    HttpResponse<String> reply = Loki.ask(server, "query", query);
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains(cause);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNamedTenantTailsTheJsonThatItPushes(boolean gateway) throws Exception {
    TestServer target = gateway ? server : node;
    String[] headers = {
      "X-Scope-OrgID",
      "team-" + gateway,
      "X-Loki-Response-Encoding-Flags",
      "categorize-labels",
      "Content-Type",
      "application/json"
    };
    long now = Parameters.currentTime();
    IntConsumer push =
        n ->
            assertThat(
                    target
                        .post(
                            "/loki/api/v1/push",
                            "{'streams':[{'stream':{'job':'j'},'values':[['%d','{\\'n\\':%d}',{'m':'x'}]]}]}"
                                .formatted(now + n, n)
                                .replace('\'', '"'),
                            headers)
                        .statusCode())
                .isEqualTo(204);
    IntStream.of(1, 2, 3, 4).forEach(push);
    String path =
        LokiApi.ROOT
            + "tail?"
            + TestClient.encode(
                "query", "{service_name=\"j\"} != \"4\" | json | n > 0", "limit", "2");
    try (WebSocketClient tail = WebSocketClient.open(target, path, headers)) {
      List<JsonNode> streams = new ArrayList<>();
      for (boolean live = false; streams.size() < 3; live = true) {
        JsonNode message = JsonMapper.shared().readTree(tail.next());
        assertThat(message.at("/encodingFlags/0").asString()).isEqualTo("categorize-labels");
        message.get("streams").forEach(streams::add);
        IntStream.of(44, 5).limit(live ? 0 : 2).forEach(push);
      }
      assertThat(streams.stream().map(each -> each.at("/values/0/2/parsed/n").asString()))
          .containsExactly("2", "3", "5");
      assertThat(streams.getLast().toString().replace('"', '\''))
          .isEqualTo(
              "{'stream':{'job':'j'},'values':[['"
                  + (now + 5)
                  + "','{\\'n\\':5}',{'structuredMetadata':{'m':'x'},'parsed':{'n':'5'}}]]}");
    }
    assertThat(Logs.ok(target.get(LokiApi.ROOT + "labels", "X-Scope-OrgID", "another")))
        .doesNotContain("job");
    assertThat(WebSocketClient.status(target, LokiApi.ROOT + "tail?query=vector(1)"))
        .isEqualTo(400);
  }
}
