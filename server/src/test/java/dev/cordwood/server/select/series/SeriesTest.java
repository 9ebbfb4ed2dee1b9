package dev.cordwood.server.select.series;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import dev.cordwood.server.select.Api;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class SeriesTest {
  @AutoClose private static final TestServer SERVER = TestServer.start();

  @BeforeAll
  static void store() {
    Api.store(
        SERVER,
        "{'_time':'2026-01-05T10:00:00Z','app':'a','hits':'x','took':10}",
        "{'_time':'2026-01-05T10:00:01Z','app':'a','hits':'x','took':20}",
        "{'_time':'2026-01-07T10:00:00Z','app':'b','hits':'y','took':30}");
  }

  @Test
  void billionsOfBucketsAreRefusedWithOrWithoutARange() {
    for (HttpResponse<String> reply :
        List.of(
            Api.ask(SERVER, "hits", "*", "step", "1ms", "start", "2026", "end", "2027"),
            Api.ask(SERVER, "hits", "*", "step", "1ns", "start", "1700-01-01", "end", "2260-01-01"),
            Api.ask(SERVER, "hits", "*", "step", "1ms"))) {
      assertThat(reply.statusCode()).isEqualTo(400);
      assertThat(reply.body()).contains("buckets, and the most is 1000000");
    }
  }

  @Test
  void aRangeQueryHasOnlyThePointsWithRowsHoweverSmallItsStep() {
    assertThat(
            Api.json(
                    SERVER,
                    "stats_query_range",
                    "* | count()",
                    "step",
                    "1ns",
                    "start",
                    "2026",
                    "end",
                    "2027")
                .at("/data/result/0/values"))
        .hasToString("[[1767607200,\"1\"],[1767607201,\"1\"],[1767780000,\"1\"]]");
  }

  @Test
  void aFieldMayBeCalledHits() {
    JsonNode hits =
        Api.json(SERVER, "hits", "*", "step", "1d", "field", "hits", "fields_limit", "1");
    assertThat(hits.findValues("fields")).hasToString("[{\"hits\":\"x\"}, {}]");
    assertThat(hits.findValues("values")).hasToString("[[2,0,0], [0,0,1]]");
  }

  @Test
  void aFieldsPipeAfterStatsKeepsThePointsTimes() {
    assertThat(
            Api.json(
                    SERVER,
                    "stats_query_range",
                    "* | stats rate_sum(took) r, count() n | fields r",
                    "step",
                    "10s")
                .at("/data/result"))
        .hasToString(
            "[{\"metric\":{\"__name__\":\"r\"},\"values\":[[1767607200,\"3\"],[1767780000,\"3\"]]}]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "*; needs a stats pipe",
        "* | count(; cannot parse the query",
        "* | fields app | count(); may change or drop _time",
        "* | count() | limit 1; first rows of each step",
        "* | count() | delete _time; _time holds the step",
        "* | stats by (app) count() | fields app; no metric",
        "* | stats by (app) count() | uniq (app); cannot tell labels from metrics",
        "* | stats by (app) count() n | running_stats sum(n); all of the labels (app)"
      })
  void refusalsHavePrometheussForm(String query, String reason) {
    HttpResponse<String> reply = Api.ask(SERVER, "stats_query_range", query, "step", "1h");
    assertThat(reply.statusCode()).isEqualTo(422);
    assertThat(Api.parse(reply.body()).get("status").asString()).isEqualTo("error");
    assertThat(Api.parse(reply.body()).get("error").asString()).contains(reason);
  }
}
