package dev.cordwood.server.rules.eval;

import static dev.cordwood.query.value.Durations.MINUTE;
import static dev.cordwood.query.value.Durations.SECOND;
import static dev.cordwood.server.rules.RuleText.logsQl;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.server.Logs;
import dev.cordwood.server.TestClient;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.rules.RuleText;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.StateFolder;
import dev.cordwood.server.rules.text.AlertTemplate;
import dev.cordwood.server.select.Selection;
import dev.cordwood.storage.column.Rfc3339;
import dev.cordwood.storage.fs.LocalDisk;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** Rules over a real server's logs, by a clock that the tests move. Times are minutes from ZERO. */
class RuleSetTest {
  private static final long ZERO = Instant.parse("2026-01-05T10:00:00Z").getEpochSecond() * SECOND;
  private static final String COUNT = "{record: n, expr: '* | stats count() n'}";
  private static final String ERRORS = "alert: A, expr: 'error | stats by (app) count() n'";

  @AutoClose private static TestServer server;
  private static int tenants;

  /** Each test has its own, so that all can share the server. */
  private final String tenant = String.valueOf(++tenants);

  @TempDir Path folder;

  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final List<String> recorded = new ArrayList<>();
  private long now = ZERO;
  private long eachRecordingTakes;
  private int writesThatFail;
  private Selection selection = server.selection();
  private StateFolder state;
  private RuleSet rules;

  @BeforeAll
  static void startServer() {
    server = TestServer.start();
  }

  @AfterEach
  void stopRules() throws IOException {
    if (rules != null) {
      rules.close();
      state.close();
    }
  }

  private void start(String text) throws IOException {
    stopRules();
    state = new StateFolder(new LocalDisk(), folder.resolve("state"));
    rules =
        new RuleSet(
            new Surroundings(
                selection,
                state,
                this::record,
                () -> now,
                meters,
                new AlertTemplate.External("", Map.of()),
                Duration.ofMinutes(10),
                1),
            read(text));
  }

  private List<Rule> read(String text) throws IOException {
    return RuleText.read(folder, text.replace("- name: g", "- name: g\n  tenant: " + tenant));
  }

  private void record(long time, List<Sample> samples, List<Labels> ended) throws IOException {
    if (writesThatFail > 0) {
      writesThatFail--;
      throw new IOException("no space left");
    }
    now += eachRecordingTakes;
    String at = GoNumbers.plain((double) (time - ZERO) / MINUTE) + " ";
    samples.forEach(
        sample -> recorded.add(at + brief(sample.labels()) + GoNumbers.plain(sample.value())));
    ended.forEach(labels -> recorded.add(at + brief(labels) + "stale"));
  }

  private static String brief(Labels labels) {
    return labels.get("app") + labels.get("alertstate") + "=";
  }

  private void log(long time, String app, String message) {
    Logs.ok(
        server.post(
            "/insert/jsonline?_stream_fields=app",
            JsonMapper.shared()
                .writeValueAsString(
                    Map.of("_time", Rfc3339.format(time), "app", app, "_msg", message)),
            "AccountID",
            tenant));
  }

  /** Logs an error in the minute before each of these. */
  private void errorsBefore(int... minutes) {
    IntStream.of(minutes).forEach(minute -> log(ZERO + minute * MINUTE - SECOND, "web", "error"));
  }

  private RuleStatus at(double minute) {
    now = ZERO + (long) (minute * MINUTE);
    rules.tick(Runnable::run);
    return rules.statuses().getFirst();
  }

  private List<String> statesAt(int... minutes) {
    return IntStream.of(minutes).mapToObj(minute -> states(at(minute))).toList();
  }

  private static String states(RuleStatus status) {
    return status.state().alerts().stream()
        .map(alert -> alert.isResolved() ? "resolved" : alert.state())
        .collect(Collectors.joining("+"));
  }

  private double missed() {
    return meters.get("cordwood.rule.intervals.missed").counters().stream()
        .mapToDouble(Counter::count)
        .sum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* | stats count() n",
        "_time:1m | stats count() n",
        "* | filter _time:1m | stats count() n"
      })
  void rowsAtTheEdgesOfIntervalsCountOnce(String expr) throws IOException {
    LongStream.of(-1, 0, MINUTE - 1, MINUTE, MINUTE + 1, 2 * MINUTE - 1)
        .forEach(nanos -> log(ZERO + nanos, "a", "x"));
    start(logsQl("{record: n, expr: '" + expr + "'}"));
    DoubleStream.of(0.2, 0.9, 1.7, 2, 2.5, 3.01).forEach(this::at);
    assertThat(recorded).containsExactly("0 =1", "1 =2", "2 =3", "3 =0");
  }

  @Test
  void everyRowCountsOnceOverStopsAndChangesOfTheSchedule() throws IOException {
    Random random = new Random(1);
    Logs.store(
        server,
        random
            .longs(300, 0, 3600)
            .mapToObj(
                second -> Logs.line("x", Instant.EPOCH.plusNanos(ZERO).plusSeconds(second), "e"))
            .collect(Collectors.joining()),
        "AccountID",
        tenant);
    start(logsQl(COUNT));
    for (double minute = 0; minute < 70; minute += 3 * random.nextDouble()) {
      at(minute);
      String schedule =
          "interval: %ds\n  eval_offset: %ds\n  eval_delay: %ds\n  rules:"
              .formatted(30 + random.nextInt(90), random.nextInt(30), random.nextInt(60));
      switch (random.nextInt(3)) {
        case 0 -> start(logsQl(COUNT).replace("rules:", schedule));
        case 1 -> rules.replace(read(logsQl(COUNT).replace("rules:", schedule)));
        default -> {}
      }
    }
    assertThat(
            recorded.stream()
                .mapToInt(line -> Integer.parseInt(line.substring(line.indexOf('=') + 1)))
                .sum())
        .isEqualTo(300);
    assertThat(missed()).isZero();
  }

  @Test
  void aRuleWaitsForItsDelayAndKeepsItsOwnTimeFilter() throws IOException {
    errorsBefore(-3, 1);
    start(
        logsQl("{record: n, expr: '_time:5m | stats count() n'}")
            .replace("rules:", "eval_delay: 30s\n  rules:"));
    at(1.4);
    at(1.5);
    at(2.5);
    assertThat(recorded).containsExactly("0 =1", "1 =2", "2 =1");
  }

  @Test
  void seriesThatEndAreMarkedStaleOnceEvenAfterARestart() throws IOException {
    errorsBefore(1);
    String text =
        logsQl("{record: n, expr: 'sum by (app) (count_over_time({app=\"web\"}[1m]))'}")
            .replace("vlogs", "logql");
    start(text);
    at(1);
    start(text);
    at(3);
    assertThat(recorded).containsExactly("1 web=1", "2 web=stale");
  }

  @Test
  void anAlertGoesPendingFiresKeepsFiringAndResolves() throws IOException {
    errorsBefore(1, 3, 4, 5, 7, 11);
    start(logsQl("{" + ERRORS + ", for: 2m, keep_firing_for: 2m}"));
    assertThat(statesAt(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12))
        .containsExactly(
            "",
            "pending",
            "",
            "pending",
            "pending",
            "firing",
            "firing",
            "firing",
            "firing",
            "firing",
            "resolved",
            "pending+resolved",
            "resolved");
    assertThat(recorded).containsSequence("4 webpending=1", "5 webfiring=1", "5 webpending=stale");
    assertThat(statesAt(26)).containsExactly("");
  }

  @Test
  void aRestartMakesUpForItsGapButTimeThatWasNotSeenDoesNotCount() throws IOException {
    errorsBefore(IntStream.rangeClosed(1, 45).toArray());
    String text = logsQl("{" + ERRORS + ", for: 15m}");
    start(text);
    at(1);
    start(text);
    assertThat(at(3).activeAlerts().getFirst().activeAt()).isEqualTo(ZERO + MINUTE);
    start(text);
    // Minutes 4 to 29 are out of reach, which leaves 13 of the 15.
    assertThat(statesAt(40, 41, 42)).containsExactly("pending", "pending", "firing");
    assertThat(missed()).isEqualTo(26);
  }

  @Test
  void anAlertFromTheMiddleOfAGapStaysLongEnoughToBeSent() throws IOException {
    errorsBefore(2);
    start(logsQl("{" + ERRORS + "}"));
    assertThat(statesAt(0, 5, 6)).containsExactly("", "firing", "resolved");
  }

  @Test
  void aSlowRuleGoesToThePresentInsteadOfFallingBehind() throws IOException {
    start(logsQl(COUNT));
    at(0);
    eachRecordingTakes = 40 * SECOND;
    at(8);
    assertThat(recorded).containsExactly("0 =0", "1 =0", "2 =0", "8 =0");
    assertThat(missed()).isEqualTo(5);
  }

  @Test
  void aClockThatWasFarAheadDoesNotStopTheRule() throws IOException {
    start(logsQl(COUNT));
    DoubleStream.of(1000, 2, 1, 3).forEach(this::at);
    assertThat(recorded).containsExactly("1000 =0", "2 =0", "3 =0");
  }

  @Test
  void aPartialAnswerResolvesNothingAndIsMadeUpFor() throws IOException {
    errorsBefore(1, 2, 3);
    try (TestServer other = TestServer.start()) {
      String address = "127.0.0.1:" + other.port();
      try (TestServer gateway =
          TestServer.start(
              "-storageNode=127.0.0.1:" + server.port() + "," + address,
              "-search.allowPartialResponse")) {
        selection = gateway.selection();
        start(
            logsQl(
                "{alert: A, expr: 'options(allow_partial_response=true) error | stats by (app) count() n'}",
                COUNT));
        assertThat(statesAt(1)).containsExactly("firing");
        other.stop();
        assertThat(statesAt(2, 3, 4)).containsOnly("firing");
        assertThat(rules.statuses())
            .allSatisfy(status -> assertThat(status.error()).contains(address));
        assertThat(rules.notices()).hasSize(1);

        other.restartWith("-httpListenAddr=" + address);

        TestClient.await(
            "the node is back",
            () -> {
              // A reload makes it try again at once.
              rules.replace(rules.statuses().stream().map(RuleStatus::rule).toList());
              at(4);
              return rules.statuses().stream().allMatch(status -> status.error().isEmpty());
            });
        assertThat(states(rules.statuses().getFirst())).isEqualTo("resolved");
        assertThat(recorded).containsSubsequence("1 =1", "2 =1", "3 =1", "4 =0");
      }
    }
  }

  @Test
  void anIntervalThatAlwaysFailsHoldsUpNeitherItsRuleNorOthers() throws IOException {
    errorsBefore(1, 2, 3);
    log(ZERO + 2 * MINUTE - SECOND, "db", "error");
    start(logsQl("{" + ERRORS + "}", COUNT).replace("rules:", "limit: 1\n  rules:"));
    at(1);
    RuleStatus failed = at(2);
    assertThat(failed.error()).contains("more than 1 series");
    assertThat(states(failed)).isEqualTo("firing");
    assertThat(recorded).contains("2 =2");
    assertThat(at(3).health()).isEqualTo("ok");
    assertThat(missed()).isEqualTo(1);
  }

  @Test
  void aFullDiskDelaysRecordingButNotAlerts() throws IOException {
    errorsBefore(1);
    start(logsQl("{" + ERRORS + "}", COUNT));
    writesThatFail = 2;
    assertThat(statesAt(1)).containsExactly("firing");
    assertThat(rules.statuses().getLast().error()).contains("no space left");

    at(1.5);
    assertThat(recorded).containsExactly("1 =1");
  }

  @Test
  void aDiskThatGetsRoomWhileARuleCatchesUpCostsNoInterval() throws IOException {
    start(logsQl(COUNT));
    at(0);
    writesThatFail = 2;
    DoubleStream.of(3, 3.5, 4).forEach(this::at);
    assertThat(recorded).containsExactly("0 =0", "1 =0", "2 =0", "3 =0", "4 =0");
  }

  @Test
  void aReloadKeepsStatesAndEndsThoseOfRulesThatAreGone() throws IOException {
    errorsBefore(1, 2);
    String twin = "{alert: A, expr: 'error | stats by (app) count() other'}";
    start(logsQl(twin, "{" + ERRORS + ", for: 1m}"));
    at(1);
    rules.replace(read(logsQl("{" + ERRORS + ", for: 1m, annotations: {a: b}}")));
    assertThat(rules.notices())
        .singleElement()
        .satisfies(
            notice -> {
              assertThat(notice.alert().isResolved()).isTrue();
              assertThat(notice.alert().labels().get("stats_result")).isEqualTo("other");
            });
    assertThat(recorded.getLast()).endsWith("webfiring=stale");
    assertThat(statesAt(2)).containsExactly("firing");

    start(logsQl(COUNT));
    assertThat(rules.notices()).hasSize(2).allMatch(notice -> notice.alert().isResolved());
    at(20);
    assertThat(rules.notices()).isEmpty();
    assertThat(state.readAll()).hasSize(1);
    assertThat(meters.get("cordwood.rule.evaluations").counters())
        .extracting(counter -> counter.getId().getTag("rule"))
        .containsExactly("n");
  }

  @Test
  void labelsAnnotationsAndTheLinkComeFromTheSeries() throws IOException {
    log(ZERO - 1, "a \"b\" | c", "error k8s.pod=p1 team=x");
    log(ZERO - 1, "other", "fine");
    start(
        """
        groups:
        - name: g
          type: vlogs
          rules:
          - alert: A
            expr: '* | unpack_logfmt | stats by (app, k8s.pod, team) count() n, max(none) m | filter team:*'
            labels: {team: 'of-{{ $labels.team }}'}
            annotations:
              text: '{{ $labels.k8s_pod }} {{ index $labels "k8s.pod" }} {{ $value }}'
              all: '{{ query "* | count()" | first | value }}'
              broken: '{{ query "(" }}'
        """);
    Alert alert = at(0).activeAlerts().getFirst();
    assertThat(alert.labels().asMap())
        .isEqualTo(
            Map.of(
                "alertname",
                "A",
                "alertgroup",
                "g",
                "app",
                "a \"b\" | c",
                "k8s_pod",
                "p1",
                "team",
                "of-x",
                "exported_team",
                "x",
                "stats_result",
                "n"));
    assertThat(alert.annotations().asMap())
        .containsEntry("text", "p1 p1 1")
        .containsEntry("all", "2");
    assertThat(alert.annotations().get("broken")).startsWith("<error expanding template");
    assertThat(alert.link())
        .endsWith("&from=2026-01-05T09:59:00Z&to=2026-01-05T10:00:00Z&tenant=" + tenant + ":0");
    String query = URLDecoder.decode(alert.link().replaceAll("^#/\\?query=|&.*", ""), UTF_8);
    assertThat(
            Logs.ok(
                    server.get(
                        "/select/logsql/query?" + TestClient.encode("query", query),
                        "AccountID",
                        tenant))
                .lines())
        .singleElement()
        .asString()
        .contains("p1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "* | stats max(app) m; which is not a number",
        "* | stats by (app) count() n | fields n; several series have the labels",
        "* | copy app a.b, app a_b | stats by (a.b, a_b) count(); two fields would be the label a_b"
      })
  void anAnswerThatIsNoSeriesFailsWithTheReason(String expr, String reason) throws IOException {
    log(ZERO - 1, "a", "x");
    log(ZERO - 1, "b", "x");
    start(logsQl("{record: r, expr: '" + expr + "'}"));
    assertThat(at(0).error()).contains(reason);
  }

  @Test
  void whatRulesRememberIsChargedToTheQueriesMemory() throws IOException {
    errorsBefore(1, 2);
    log(ZERO + 2 * MINUTE - 1, "db", "error");
    start(logsQl("{" + ERRORS + "}"));
    long charged = at(1).state().retainedBytes();
    assertThat(server.meters().get("cordwood.query.memory.bytes").gauge().value())
        .isEqualTo((double) charged);
    MemoryBudget.Reservation others = selection.searches().reserve("a user's query");
    others.resize(selection.searches().memoryBytes() - charged);
    assertThat(at(2).error()).contains("memory");
    others.release();
    assertThat(at(2.5).activeAlerts()).hasSize(2);
    rules.close();
    assertThat(server.meters().get("cordwood.query.memory.bytes").gauge().value()).isZero();
  }
}
