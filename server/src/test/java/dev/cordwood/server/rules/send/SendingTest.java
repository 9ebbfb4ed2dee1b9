package dev.cordwood.server.rules.send;

import static dev.cordwood.query.value.Durations.MINUTE;
import static dev.cordwood.query.value.Durations.SECOND;
import static dev.cordwood.server.rules.state.RuleState.NEVER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.server.Program;
import dev.cordwood.server.cli.FlagParser;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.SampleQueue;
import dev.cordwood.server.rules.state.StateFolder;
import dev.cordwood.server.tls.ClientTls;
import dev.cordwood.storage.fs.LocalDisk;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xerial.snappy.Snappy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tools.jackson.databind.json.JsonMapper;

class SendingTest {
  @Command
  static final class Flags {
    @Mixin final NotifierFlags notifier = new NotifierFlags();
    @Mixin final RemoteWriteFlags remoteWrite = new RemoteWriteFlags();
  }

  @TempDir Path folder;
  @AutoClose private Listener listener;
  private final MeterRegistry meters = new SimpleMeterRegistry();
  private final Deliveries deliveries = new Deliveries();
  private long now = 1000 * MINUTE;

  @BeforeEach
  void listen() throws IOException {
    listener = new Listener(null);
  }

  private static Flags flags(String... arguments) {
    Flags flags = new Flags();
    new FlagParser(flags).parse(List.of(arguments));
    return flags;
  }

  private static Labels named(String name) {
    return Labels.of(Map.of("n", name));
  }

  private static Notice firing(String name) {
    return new Notice(
        new Alert(named(name), named("<b>\""), 1, "#/?q", 0, MINUTE, NEVER, NEVER), 10 * SECOND);
  }

  private static Notice resolved(String name) {
    return new Notice(firing(name).alert().resolved(2 * MINUTE), 10 * SECOND);
  }

  private Notifier notifier() {
    Target target =
        flags("-notifier.url=http://" + listener.address()).notifier.targets().getFirst();
    return new Notifier(
        target, deliveries, Duration.ofMinutes(1), "https://logs", () -> now, meters);
  }

  /** What is sent so many seconds later, as names with their ends. */
  private List<String> after(int seconds, Notifier notifier, Notice... notices)
      throws InterruptedException {
    now += seconds * SECOND;
    listener.requests.clear();
    notifier.update(deliveries.follow(() -> List.of(notices)));
    return listener.requests.stream()
        .flatMap(request -> JsonMapper.shared().readTree(request.body()).valueStream())
        .map(
            alert ->
                alert.at("/labels/n").asString()
                    + (Instant.parse(alert.get("endsAt").asString()).getEpochSecond() * SECOND > now
                        ? " fires"
                        : " ended"))
        .toList();
  }

  @Test
  void aFiringAlertIsRepeatedAndItsEndIsSentOnce() throws InterruptedException {
    Notifier notifier = notifier();
    assertThat(after(0, notifier, firing("a"))).containsExactly("a fires");
    assertThat(listener.requests.getFirst().path()).isEqualTo("/api/v2/alerts");
    assertThat(new String(listener.requests.getFirst().body(), UTF_8))
        .isEqualTo(
            """
            [{"labels":{"n":"a"},"annotations":{"n":"<b>\\""},"startsAt":"1970-01-01T00:01:00Z",\
            "endsAt":"1970-01-01T16:44:00Z","generatorURL":"https://logs/select/vmui/#/?q"}]""");
    assertThat(after(59, notifier, firing("a"), firing("b"))).containsExactly("b fires");
    assertThat(after(1, notifier, firing("a"), resolved("b"), firing("b"), resolved("b")))
        .containsExactly("a fires");
    assertThat(after(1, notifier, resolved("a"))).containsExactly("a ended");
    assertThat(after(600, notifier, resolved("a"))).isEmpty();
    assertThat(
            after(
                0,
                notifier,
                IntStream.range(0, 200).mapToObj(i -> firing("n" + i)).toArray(Notice[]::new)))
        .hasSize(200);
  }

  @Test
  void alertsAreTriedAgainAfterAFailureButNotAfterARefusal() throws InterruptedException {
    Notifier notifier = notifier();
    listener.status = _ -> 503;
    assertThat(after(0, notifier, resolved("a"))).hasSize(1);
    assertThat(after(0, notifier, resolved("a"))).isEmpty();
    listener.status = _ -> 400;
    assertThat(after(1, notifier, resolved("a"))).hasSize(1);
    assertThat(after(30, notifier, resolved("a"))).isEmpty();
    assertThat(meters.get("cordwood.notifier.errors").counter().count()).isEqualTo(2);
  }

  @Test
  void anAlertThatEndsBeforeAnyAlertmanagerHasTakenItFiresLate() throws InterruptedException {
    Notifier first = notifier();
    Notifier second = notifier();
    after(0, first, firing("heard"));
    listener.status = _ -> 503;
    after(1, second, firing("heard"), firing("missed"));
    listener.status = _ -> 200;
    Notice[] ended = {resolved("heard"), resolved("missed"), resolved("before the start")};
    assertThat(after(60, second, ended))
        .containsExactly("heard ended", "missed fires", "before the start ended");
    assertThat(after(60, second, ended)).isEmpty();
    assertThat(after(0, first, ended)).contains("missed ended");
  }

  @ParameterizedTest
  @CsvSource({
    "/insert/0/prometheus, /api/v1/write",
    "/api/v1/write, ''",
    "/api/v1/push, ''",
    "/api/prom/push, ''",
    "/api/v1/receive, ''",
    "/workspaces/w/api/v1/remote_write, ''"
  })
  void aReceiversOwnRouteIsKept(String path, String added) {
    String url = "http://" + listener.address() + path;
    assertThat(flags("-remoteWrite.url=" + url).remoteWrite.target()).hasToString(url + added);
  }

  /** Each series' one label and the bits of its value, in hex. */
  private static List<String> series(Listener.Request request) {
    try {
      List<String> found = new ArrayList<>();
      for (ByteString bytes :
          UnknownFieldSet.parseFrom(Snappy.uncompress(request.body()))
              .getField(1)
              .getLengthDelimitedList()) {
        UnknownFieldSet series = UnknownFieldSet.parseFrom(bytes);
        UnknownFieldSet label =
            UnknownFieldSet.parseFrom(series.getField(1).getLengthDelimitedList().getFirst());
        UnknownFieldSet sample =
            UnknownFieldSet.parseFrom(series.getField(2).getLengthDelimitedList().getFirst());
        found.add(
            label.getField(2).getLengthDelimitedList().getFirst().toStringUtf8()
                + Long.toHexString(sample.getField(1).getFixed64List().getFirst()));
      }
      return found;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 429, 401})
  void samplesWaitOutAFailureAndARefusalCostsOnlyItsOwnEvaluation(int failure) throws Exception {
    try (StateFolder state = new StateFolder(new LocalDisk(), folder);
        SampleQueue queue = state.openQueue(1000);
        Target target =
            flags("-remoteWrite.url=http://" + listener.address() + "/").remoteWrite.target()) {
      RemoteWriter writer = new RemoteWriter(target, queue, () -> now, meters);
      writer.record(now, List.of(new Sample(named("a"), 0)), List.of(named("gone")));
      writer.record(now, List.of(new Sample(named("bad"), 0)), List.of());
      writer.record(now, List.of(new Sample(named("c"), 0)), List.of());
      listener.status = _ -> failure;
      listener.retryAfter = "20";
      writer.drain();
      now += 19 * SECOND;
      writer.drain();
      assertThat(listener.requests)
          .singleElement()
          .extracting(Listener.Request::path)
          .isEqualTo("/api/v1/write");
      assertThat(queue.size()).isEqualTo(4);

      listener.requests.clear();
      listener.status = request -> series(request).contains("bad0") ? 400 : 204;
      now += SECOND;
      writer.drain();
      assertThat(
              listener.requests.stream()
                  .map(SendingTest::series)
                  .filter(names -> !names.contains("bad0"))
                  .flatMap(List::stream))
          .containsExactly("a0", "gone7ff0000000000002", "c0");
      assertThat(queue.size()).isZero();
      assertThat(
              meters
                  .get("cordwood.remote.write.samples.dropped")
                  .tag("reason", "refused")
                  .counter()
                  .count())
          .isEqualTo(1);
    }
  }

  @Test
  void eachNotifierHasItsOwnCredentialsAndNoneAreShown() throws Exception {
    Path token = Files.writeString(folder.resolve("token"), "s3cret\n");
    List<String> arguments =
        List.of(
            "-notifier.url=http://ann:s3cret%21@"
                + listener.address()
                + "/am/,http://"
                + listener.address()
                + "/api/v2/alerts?key=s3cret",
            "-notifier.bearerTokenFile=," + token,
            "-notifier.headers=X-Scope-OrgID: s3cret^^B: c");
    Flags flags = new Flags();
    FlagParser parser = new FlagParser(flags);
    parser.parse(arguments);
    for (Target target : flags.notifier.targets()) {
      assertThat(target.post(new byte[0], "A", "b")).isEqualTo(new Target.Accepted());
      assertThat(target.toString()).doesNotContain("s3cret");
      target.close();
    }
    assertThat(parser.settings().toString()).doesNotContain("s3cret");
    assertThat(listener.requests)
        .extracting(
            request ->
                request.path()
                    + " "
                    + request.headers().getFirst("Authorization")
                    + " "
                    + request.headers().getFirst("X-Scope-OrgID"))
        .containsExactly(
            "/am/api/v2/alerts Basic YW5uOnMzY3JldCE= s3cret",
            "/api/v2/alerts?key=s3cret Bearer s3cret s3cret");
  }

  @Test
  void aCertificateMustBeTrustedAndHaveTheRightName() throws Exception {
    String certificate = folder.resolve("a.crt").toString();
    String key = folder.resolve("a.key").toString();
    Program.outside(
            "openssl",
            "req",
            "-x509",
            "-nodes",
            "-subj",
            "/CN=test",
            "-addext",
            "subjectAltName=DNS:am.test",
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-keyout",
            key,
            "-out",
            certificate)
        .succeeded();
    try (Listener secure = new Listener(ClientTls.of(certificate, certificate, key, false))) {
      String trusted = "-notifier.tlsCAFile=" + certificate;
      String name = "-notifier.tlsServerName=am.test";
      Map<List<String>, Boolean> cases =
          Map.of(
              List.of(name),
              false,
              List.of(trusted),
              false,
              List.of(trusted, name),
              true,
              List.of("-notifier.tlsInsecureSkipVerify=true"),
              true);
      for (var each : cases.entrySet()) {
        String[] arguments =
            Stream.concat(
                    Stream.of("-notifier.url=https://" + secure.address()), each.getKey().stream())
                .toArray(String[]::new);
        try (Target target = flags(arguments).notifier.targets().getFirst()) {
          assertThat(target.post(new byte[0], "A", "b"))
              .as("%s", each)
              .isInstanceOf(each.getValue() ? Target.Accepted.class : Target.Failed.class);
        }
      }
    }
  }

  @Test
  void aReceiverThatNeverAnswersIsGivenUp() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        Target target =
            flags(
                    "-remoteWrite.url=http://127.0.0.1:" + silent.getLocalPort(),
                    "-remoteWrite.sendTimeout=50ms")
                .remoteWrite
                .target()) {
      assertThat(target.post(new byte[0], "A", "b"))
          .isEqualTo(new Target.Failed("no answer in 50ms", Duration.ZERO));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "-notifier.url=127.0.0.1:1; must be like http://",
        "-notifier.bearerToken=a,b; has 2 items for 1 URLs",
        "-notifier.basicAuth.password=p; either a token, or a user's name",
        "-notifier.headers=Host: x; cannot set Host",
        "-notifier.tlsCAFile=ca.pem; does not start with https://",
        "-notifier.blackhole; only one of"
      })
  void wrongFlagsAreRefused(String flag, String reason) {
    assertThatThrownBy(
            () -> flags("-notifier.url=http://" + listener.address(), flag).notifier.targets())
        .isInstanceOf(StartException.class)
        .hasMessageContaining(reason);
  }
}
