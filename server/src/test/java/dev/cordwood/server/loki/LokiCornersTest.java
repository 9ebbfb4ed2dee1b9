package dev.cordwood.server.loki;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestServer;
import dev.cordwood.server.cluster.Servers;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Corners of LogQL in which the answers are those that Loki 3.8 gave for such lines. */
@Timeout(120)
class LokiCornersTest {
  @AutoClose private static final Servers SERVERS = new Servers();
  private static TestServer server;

  @BeforeAll
  static void load() {
    server = SERVERS.node();
    Loki.store(
        server,
        "app",
        Loki.row(1000, "{\"a\":\"1\",\"e\":\"\",\"o\":{\" k \":2}}", "app", "json"),
        Loki.row(2000, "app=in m=inner x-y=3", "app", "pairs", "m", "md"),
        Loki.row(3000, "10.0.0.1", "app", "peers"),
        Loki.row(4000, "fd00::1", "app", "peers"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '\'',
      textBlock =
          """
          {app="json"} | json | keep o_k => o_k=2
          {app="json"} | label_format a="x" | json | keep a => a=x
          {app="json"} | label_format a="x" | json a | keep a => a=1
          {app="json"} | label_format a="x" | json a="gone" | keep a => a=x
          {app="pairs"} | label_format z="x" | logfmt z="m" | keep z => z=inner
          {app="pairs"} | logfmt z=`"x-y"` | keep z => z=3
          {app="pairs"} | drop app, m | logfmt => app_extracted=in,m=inner,x_y=3
          {app="pairs"} | label_format app="x" | logfmt app | drop m => app=x,app_extracted=in
          {app="pairs"} | json | label_format z=__error__ | keep z | drop __error_details__ => __error__=JSONParserErr
          {app="pairs"} | m="no" and m="no" or m="md" | keep m => m=md
          {app="pairs"} | m="no", m="no" or m="md" => ''
          {app="pairs"} | m="no" m="no" or m="md" => ''
          {app="peers"} |= ip("::/0") | label_format z="{{__line__}}" | keep z => z=fd00::1
          {app="peers"} |= ip("0.0.0.0/0") | label_format z="{{__line__}}" | keep z => z=10.0.0.1
          {app="json"} | label_format z=`{{b64dec "YQ="}}` | keep z => z=a
          """)
  void aLineGetsTheseLabels(String query, String labels) {
    assertThat(Loki.lines(server, query).stream().map(line -> line.split(" ", 2)[0]))
        .containsExactlyElementsOf(labels.isEmpty() ? List.of() : List.of(labels));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          sum(count_over_time({app=~".+"} | json [1h])) => 4
          sum(count_over_time({app=~".+"} | json | __error__!="" [1h])) => 3
          sum by (app) (count_over_time({app="peers"} | json | __error__!="" [1h])) => app=peers 2
          absent_over_time({app="peers"} | json [1h]) or vector(7) => 7
          count_over_time({app="json"} | json [1h]) => a=1,app=json,e=,o_k=2 1
          sum by (e, gone) (count_over_time({app="json"} | json [1h])) * 2 => e= 2
          sum without (a, o_k) (count_over_time({app="json"} | json [1h])) => app=json 1
          sum by (e) (count_over_time({app="json"} | json [1h])) + vector(1) => 2
          """)
  void aMetricHasThisSeries(String query, String series) {
    assertThat(Loki.vector(server, query)).containsExactly(series);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      textBlock =
          """
          query => sum(count_over_time({app="peers"} | json | a="" [1h])) => JSONParserErr
          query => max(count_over_time({app="peers"} | json | __error__!="" [1h])) => JSONParserErr
          query => sum(sum_over_time({app="pairs"} | logfmt | __error__="" | unwrap m [1h])) => SampleExtractionErr
          query => sum(count_over_time({app="pairs"} | m > 1 | __error__!="" [1h])) => LabelFilterErr
          query_range => {app="pairs"} | logfmt z="a b" => one key
          labels => {app=~".*"} => an empty value fails
          """)
  void theseAreRefused(String route, String query, String cause) {
    HttpResponse<String> reply = Loki.ask(server, route, query);
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains(cause);
  }

  @Test
  void linesHaveNoStepOfZeroAndVolumesNoLimitOfZero() {
    assertThat(Loki.ask(server, "query_range", "{app=\"json\"}", "step", "0").body())
        .contains("longer than zero");
    assertThat(Loki.result(server, "index/volume", "{app=~\".+\"}", "limit", "0")).hasSize(3);
  }
}
