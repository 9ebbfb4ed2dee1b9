package dev.cordwood.server.ingest.loki;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import com.github.loki4j.logback.Loki4jAppender;
import com.github.loki4j.logback.PipelineConfigAppenderBase.HttpCfg;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.ingest.Sender;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LokiTest {
  private static final String PATH = "/loki/api/v1/push";

  @AutoClose private static final TestServer SERVER = TestServer.start("-loki.maxRequestSize=1MB");

  private final Sender sender = new Sender(SERVER);

  @Test
  void theLogbackAppenderDeliversInJsonAndInProtobuf() {
    List<String> lines =
        IntStream.range(0, 2500).mapToObj(i -> "line " + i + " \"é\"\n\tmore").toList();
    for (boolean protobuf : List.of(false, true)) {
      Sender tenant = new Sender(SERVER);
      LoggerContext context = new LoggerContext();
      context.setMDCAdapter(new LogbackMDCAdapter());
      Logger logger = context.getLogger("cart");
      logger.addAppender(appender(context, tenant, protobuf));
      lines.forEach(logger::warn);
      context.stop();
      assertThat(tenant.awaitRows(lines.size()))
          .allSatisfy(
              row ->
                  assertThat(row)
                      .containsEntry("_stream", "{app=\"shop\",level=\"WARN\"}")
                      .containsEntry("logger", "cart"))
          .map(row -> row.get("_msg"))
          .isEqualTo(lines);
    }
    assertThat(SERVER.meters().counter("vl.rows.ingested", "type", "loki_protobuf").count())
        .isGreaterThanOrEqualTo(2500);
  }

  private static Loki4jAppender appender(LoggerContext context, Sender tenant, boolean protobuf) {
    HttpCfg http = new HttpCfg();
    http.setUrl(SERVER.url(PATH));
    http.setTenantId(tenant.account());
    http.setUseProtobufApi(protobuf);
    PatternLayout message = new PatternLayout();
    message.setPattern("%msg");
    Loki4jAppender appender = new Loki4jAppender();
    appender.setContext(context);
    appender.setHttp(http);
    appender.setLabels("app=shop\nlevel=%level");
    appender.setStructuredMetadata("logger=%logger");
    appender.setMessage(message);
    appender.start();
    return appender;
  }

  @Test
  void badEntriesAreReportedAndTheRestAreKept() {
    HttpResponse<String> reply =
        sender.post(
            PATH,
            """
            {"streams":[{"values":[["0","a"],["noon","b"],7,["0",{}],["0","c",null]],"stream":{"k":"v"}},
              {"stream":[],"values":[["0","d"]]},{"stream":{}},{"values":[["0","e"]]}]}""");
    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(Sender.json(reply).get("errors"))
        .map(error -> error.get("entry").asInt())
        .containsExactly(2, 3, 4, 6, 7);
    assertThat(sender.rows())
        .map(row -> row.get("_stream") + row.get("_msg"))
        .containsExactly("{k=\"v\"}a", "{k=\"v\"}c", "{}e");
  }

  @Test
  void aFieldOfTheLineDoesNotMoveItToAnotherStream() {
    sender.post(
        "/insert" + PATH,
        "{\"streams\":[{\"stream\":{\"k\":\"label\"},\"values\":[[\"0\",\"{\\\"k\\\":1}\"]]}]}");
    assertThat(sender.rows().getFirst())
        .containsEntry("_stream", "{k=\"label\"}")
        .containsEntry("k", "1");
  }

  @Test
  void theMessageFieldNeverReplacesAPlainLine() {
    sender.post(
        PATH + "?_msg_field=text&disable_message_parsing=0",
        """
        {"streams":[{"values":[["0","line",{"text":"metadata"}],["0","{\\"text\\":\\"json\\"}"]]}]}""");

    assertThat(sender.messages()).containsExactly("line", "json");
    assertThat(sender.values("text")).containsExactly("metadata", "");
  }

  @Test
  void lokisOwnPathKeepsEachLineAsItIs() {
    String body =
        """
    {"streams":[{"stream":{"k":"v"},"values":[["0"," {\\"a\\": 1.0}\\n"],["0","",{"text":"t"}]]},
    {"values":[["0",""]]}]}""";
    sender.post(PATH + "?_msg_field=text", body);
    assertThat(sender.messages()).containsExactly(" {\"a\": 1.0}\n", "", "");
    assertThat(sender.values("a")).containsOnly("");
    SERVER.post("/internal/force_flush", "");
    assertThat(sender.messages()).containsExactlyInAnyOrder(" {\"a\": 1.0}\n", "", "");

    Sender asVictoriaLogs = new Sender(SERVER);
    asVictoriaLogs.post("/insert" + PATH + "?_msg_field=text", body);
    assertThat(asVictoriaLogs.values("a")).containsExactly("1.0", "", "");
    assertThat(asVictoriaLogs.messages().get(1)).isEqualTo("t");
  }

  @Test
  void onLokisOwnPathNoNameReplacesTheLineTheTimeOrALabel() {
    Instant time = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    sender.post(
        PATH,
        """
    {"streams":[{"stream":{"_msg":"m","k":"v"},"values":[
    ["%d000000000","",{"_time":"2001-01-01T00:00:00Z","k":"w","":"e"}]]}]}"""
            .formatted(time.getEpochSecond()));
    assertThat(sender.rows())
        .containsExactly(
            Map.of(
                "_time", time.toString(),
                "_stream", "{_msg_extracted=\"m\",k=\"v\"}",
                "_msg_extracted", "m",
                "_time_extracted", "2001-01-01T00:00:00Z",
                "_extracted", "e",
                "k", "v",
                "k_extracted", "w"));
  }

  @Test
  void lokisPathsForOpenTelemetryAndReadinessAnswer() {
    sender.post(
        "/otlp/v1/logs",
        """
    {"resourceLogs":[{"scopeLogs":[{"logRecords":[{"body":{"stringValue":"{\\"a\\":1}"}}]}]}]}""");
    assertThat(sender.messages()).containsExactly("{\"a\":1}");
    assertThat(SERVER.get("/ready").body()).isEqualTo("ready\n");
  }

  @Test
  void jsonMayComeInOtherCharacterSets() {
    for (String charset : List.of("UTF-16", "UTF-16LE", "windows-1252")) {
      sender.post(
          PATH,
          "{\"streams\":[{\"values\":[[\"0\",\"café\"]]}]}".getBytes(Charset.forName(charset)));
    }
    assertThat(sender.messages()).containsExactly("café", "café", "café");
  }

  @Test
  void aBodyThatExpandsTooFarIsRefused() {
    HttpResponse<String> reply = sender.post(PATH, Sender.gzip(new byte[1_000_001]));
    assertThat(reply.statusCode()).isEqualTo(413);
    assertThat(reply.body()).contains("-loki.maxRequestSize");
  }
}
