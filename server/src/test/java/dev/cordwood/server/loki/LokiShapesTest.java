package dev.cordwood.server.loki;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.Logs;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.cluster.Servers;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.TemplateColumn;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Many random rows, so that templates, dictionaries and number columns stand for them. */
@Timeout(120)
class LokiShapesTest {
  private static final String[] WORDS = {
    "GET",
    "put",
    "a1",
    "7",
    "007",
    "-2.5",
    "1.5s",
    "3KB",
    "10.0.0.7",
    "ff00aa11bb22",
    "",
    "x y",
    "é",
    "error",
    "NaN"
  };
  private static final String[] KEYS = {"a", "b", "n", "k1", "k2", "app", "zone", "a.b", "level"};

  private record Sample(long millis, String host, double value) {}

  @AutoClose private static final Servers SERVERS = new Servers();
  private static final List<Sample> SAMPLES = new ArrayList<>();
  private static TestServer fresh;
  private static TestServer stored;

  @BeforeAll
  static void load() {
    Random random = new Random(9);
    fresh = SERVERS.node();
    List<TestServer> nodes = List.of(SERVERS.node(), SERVERS.node());
    stored = SERVERS.gateway(nodes);
    List<List<String>> shares = List.of(new ArrayList<>(), new ArrayList<>());
    for (int n = 0; n < 3000; n++) {
      Sample sample =
          new Sample(
              n * 1000L + (n % 3 == 0 ? 0 : random.nextInt(1000)),
              "h" + random.nextInt(2),
              random.nextInt(2000) / 8.0 - 50);
      SAMPLES.add(sample);
      shares
          .get(random.nextInt(2))
          .add(
              Loki.row(
                  sample.millis,
                  line(random, n),
                  "app",
                  "x",
                  "host",
                  sample.host,
                  "v",
                  Double.toString(sample.value),
                  "zone",
                  n % 5 == 0 ? "z" : ""));
    }
    for (int at = 0; at < 2; at++) {
      Loki.store(nodes.get(at), "app,host", shares.get(at).toArray(String[]::new));
      Loki.store(fresh, "app,host", shares.get(at).toArray(String[]::new));
    }
    Logs.ok(stored.post("/internal/force_flush", ""));
    try (Snapshot snapshot = nodes.getFirst().storage().snapshot()) {
      assertThat(
              snapshot.blocks(Tenant.DEFAULT, TimeRange.ALL, StreamSelector.ALL, Assertions::fail))
          .isNotEmpty()
          .allMatch(block -> block.column("_msg") instanceof TemplateColumn);
    }
  }

  /** Lines of few shapes, whose numbers differ. */
  private static String line(Random numbers, int n) {
    Random shape = new Random(n % 60 * 7919L);
    boolean json = shape.nextBoolean();
    StringJoiner line =
        json ? new StringJoiner(",", "{", shape.nextInt(6) == 0 ? "" : "}") : new StringJoiner(" ");
    for (int pair = 0; pair < 4; pair++) {
      String key =
          KEYS[shape.nextInt(KEYS.length)].replace("2", Integer.toString(numbers.nextInt(3)));
      String value =
          WORDS[shape.nextInt(WORDS.length)]
              .replace("1", Integer.toString(numbers.nextInt(300)))
              .replace("7", Integer.toString(numbers.nextInt(99)));
      value = shape.nextInt(4) > 0 ? '"' + value + '"' : value;
      line.add(
          json
              ? '"' + key + "\":" + (shape.nextInt(8) == 0 ? "{\"b\":" + value + "}" : value)
              : key + "=" + value);
    }
    return line.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "| json",
        "| json a, k1, z=\"a.b\"",
        "| logfmt",
        "| logfmt --strict --keep-empty",
        "| logfmt k1, b=\"a_b\"",
        "| json | logfmt | n > 5 or b <= 2s",
        "| pattern `<a>=<b> <_>`",
        "| pattern `<_>a<a>\"<b>`",
        "| logfmt | a = ip(\"10.0.0.0/26\") or b > 1KB",
        "|> `<_>b=<_>` != ip(\"10.0.0.9\")",
        "| json | label_format a=\"{{div 10 .n}}\", k1=b | drop zone=\"z\" | line_format \"{{.a}}{{.detected_level}}\""
      })
  void anAnswerDoesNotDependOnHowRowsAreKept(String stages) {
    String logs = "{app=\"x\"} " + stages;
    assertThat(Loki.lines(stored, logs, "limit", "3000"))
        .isNotEmpty()
        .isEqualTo(Loki.lines(fresh, logs, "limit", "3000"));
    for (String labels : List.of("a, b, zone_extracted, detected_level", "k1, a_b")) {
      String sum = "sum by (__error__, " + labels + ") (bytes_over_time(" + logs + " [2h]))";
      assertThat(Loki.vector(stored, sum)).isEqualTo(Loki.vector(fresh, sum));
    }
  }

  @Test
  void windowsHoldWhatTheirDefinitionSays() {
    Map<String, ToDoubleFunction<double[]>> functions =
        new TreeMap<>(
            Map.of(
                "sum by (host) (count_over_time(%s %s))", values -> values.length,
                "sum by (host) (sum_over_time(%s | unwrap v %s))",
                    values -> DoubleStream.of(values).sum(),
                "max by (host) (max_over_time(%s | unwrap v %s))",
                    values -> DoubleStream.of(values).max().orElseThrow(),
                "avg_over_time(%s | unwrap v %s) without (zone, app)", LokiShapesTest::mean,
                "stdvar_over_time(%s | unwrap v %s) by (host)",
                    values ->
                        mean(DoubleStream.of(values).map(each -> each * each).toArray())
                            - Math.pow(mean(values), 2),
                "first_over_time(%s | unwrap v %s) by (host)", values -> values[0],
                "last_over_time(%s | unwrap v %s) by (host)", values -> values[values.length - 1],
                "quantile_over_time(0.5, %s | unwrap v %s) by (host)",
                    values ->
                        mean(
                            DoubleStream.of(values)
                                .sorted()
                                .skip((values.length - 1) / 2)
                                .limit(2 - values.length % 2)
                                .toArray())));
    Random random = new Random(10);
    for (int round = 0; round < 6; round++) {
      long step = 1000L * (20 + random.nextInt(300));
      long range =
          round % 3 == 0
              ? step * (1 + round)
              : 500L * (1 + random.nextInt(round % 3 == 1 ? 40 : 3000));
      long offset = 1000L * (random.nextInt(200) - 100);
      functions.forEach(
          (form, function) -> {
            String query =
                form.formatted("{host=\"h1\"}", "[%dms] offset %dms".formatted(range, offset));
            Iterator<JsonNode> points =
                Loki.result(stored, "query_range", query, "step", step + "ms")
                    .at("/0/values")
                    .iterator();
            for (long time = 0; time <= 3_600_000; time += step) {
              long end = time - offset;
              double[] values =
                  SAMPLES.stream()
                      .filter(
                          each ->
                              each.host.equals("h1")
                                  && each.millis > end - range
                                  && each.millis <= end)
                      .mapToDouble(Sample::value)
                      .toArray();
              if (values.length > 0) {
                JsonNode point = points.next();
                assertThat(point.get(0).asLong())
                    .as(query)
                    .isEqualTo(Loki.START.plusMillis(time).getEpochSecond());
                assertThat(Double.parseDouble(point.get(1).asString()))
                    .as(query)
                    .isCloseTo(function.applyAsDouble(values), Offset.offset(1e-6));
              }
            }
            assertThat(points).as(query).isExhausted();
          });
    }
  }

  @Test
  void anIntervalReachesBeyondAPage() {
    assertThat(Loki.lines(stored, "{app=\"x\"}", "interval", "599", "direction", "forward"))
        .hasSize(6);
  }

  private static double mean(double[] values) {
    return DoubleStream.of(values).average().orElseThrow();
  }
}
