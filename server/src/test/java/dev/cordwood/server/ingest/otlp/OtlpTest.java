package dev.cordwood.server.ingest.otlp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.UnknownFieldSet;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.ingest.Sender;
import dev.cordwood.storage.bytes.ByteBuilder;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.logs.Severity;
import io.opentelemetry.exporter.otlp.http.logs.OtlpHttpLogRecordExporter;
import io.opentelemetry.sdk.logs.SdkLoggerProvider;
import io.opentelemetry.sdk.logs.export.BatchLogRecordProcessor;
import io.opentelemetry.sdk.resources.Resource;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class OtlpTest {
  private static final String PATH = "/insert/opentelemetry/v1/logs";

  @AutoClose private static final TestServer SERVER = TestServer.start();

  private final Sender sender = new Sender(SERVER);

  @Test
  void theSdkExporterDelivers() {
    List<String> bodies = IntStream.range(0, 1500).mapToObj(i -> "order " + i).toList();
    OtlpHttpLogRecordExporter exporter =
        OtlpHttpLogRecordExporter.builder()
            .setEndpoint(SERVER.url(PATH))
            .addHeader("AccountID", sender.account())
            .setCompression("gzip")
            .build();
    try (SdkLoggerProvider provider =
        SdkLoggerProvider.builder()
            .setResource(
                Resource.create(Attributes.of(AttributeKey.stringKey("service.name"), "shop")))
            .addLogRecordProcessor(BatchLogRecordProcessor.builder(exporter).build())
            .build()) {
      for (String body : bodies) {
        provider
            .get("cart")
            .logRecordBuilder()
            .setTimestamp(Instant.parse("2026-01-05T10:00:00.123456789Z"))
            .setSeverity(Severity.WARN)
            .setBody(body)
            .setAttribute(AttributeKey.doubleKey("total"), 9.5)
            .setAttribute(AttributeKey.stringArrayKey("items"), List.of("tea", "é"))
            .emit();
      }
      provider.forceFlush().join(1, TimeUnit.MINUTES);
    }
    assertThat(sender.awaitRows(bodies.size()))
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsAllEntriesOf(
                        Map.of(
                            "_time", "2026-01-05T10:00:00.123456789Z",
                            "_stream", "{service.name=\"shop\"}",
                            "scope.name", "cart",
                            "severity_text", "Warn",
                            "total", "9.5",
                            "items", "[\"tea\",\"é\"]")))
        .map(row -> row.get("_msg"))
        .isEqualTo(bodies);
  }

  private static String request(String records) {
    return """
        {"resourceLogs":[{"scopeLogs":[{"logRecords":[%s],"scope":{"name":"s","version":"2"}}],
          "resource":{"attributes":[{"key":"app","value":{"stringValue":"shop"}}]}}]}"""
        .formatted(records);
  }

  @Test
  void readsJson() {
    HttpResponse<String> reply =
        sender.post(
            PATH,
            request(
                """
                {"timeUnixNano":"1767607200000000001","severityNumber":"SEVERITY_NUMBER_ERROR2",
                 "trace_id":"5B8EFFF798038103D269B633813FC60C","spanId":"AAECAwQFBgc=","eventName":"paid",
                 "body":{"stringValue":"café"},"flags":1,"attributes":[
                  {"key":"n","value":{"intValue":"-7"}},
                  {"key":"m","value":{"kvlistValue":{"values":[{"key":"ok","value":{"boolValue":true}}]}}},
                  {"key":"list","value":{"arrayValue":{"values":[{"doubleValue":1.5},{"bytesValue":"aGk="},{}]}}}]}"""));
    assertThat(reply.body()).isEqualTo("{}");
    assertThat(sender.rows().toString())
        .isEqualTo(
            "[{_msg=café, _stream={app=\"shop\",event_name=\"paid\"}, _time=2026-01-05T10:00:00.000000001Z,"
                + " app=shop, event_name=paid, list=[1.5,\"aGk=\",null], m.ok=true, n=-7, scope.name=s,"
                + " scope.version=2, severity_number=18, severity_text=Error2, span_id=0001020304050607,"
                + " trace_id=5b8efff798038103d269b633813fc60c}]");
  }

  @Test
  void reportsAPartialSuccessInJson() {
    String deep = "{\"arrayValue\":{\"values\":[".repeat(102) + "]}}".repeat(102);
    HttpResponse<String> reply =
        sender.post(
            PATH,
            request("{\"traceId\":\"xyz\"},{\"body\":{\"intValue\":5}},{\"body\":" + deep + "}"));
    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(Sender.json(reply).at("/partialSuccess/rejectedLogRecords").asString())
        .isEqualTo("2");
    assertThat(Sender.json(reply).at("/partialSuccess/errorMessage").asString())
        .contains("record 1: the key \"traceId\"", "record 3: the row is nested deeper");
    assertThat(sender.messages()).containsExactly("5");
  }

  @Test
  void jsonOfAnotherShapeIsRefused() {
    HttpResponse<String> reply = sender.post(PATH, "{\"_msg\":\"meant for jsonline\"}");
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(Sender.json(reply).get("message").asString()).contains("resourceLogs");
  }

  @Test
  void reportsAPartialSuccessAndAnErrorInProtobuf() throws IOException {
    HttpResponse<byte[]> reply = sendTimes(0, -1);
    assertThat(reply.statusCode()).isEqualTo(200);
    UnknownFieldSet partial =
        UnknownFieldSet.parseFrom(
            UnknownFieldSet.parseFrom(reply.body())
                .getField(1)
                .getLengthDelimitedList()
                .getFirst());
    assertThat(partial.getField(1).getVarintList()).containsExactly(1L);
    assertThat(message(partial)).contains("record 2", "-futureRetention");

    reply = sendTimes(-1);
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(message(UnknownFieldSet.parseFrom(reply.body())))
        .startsWith("1 of 1 rows were refused");
  }

  private static String message(UnknownFieldSet fields) {
    return fields.getField(2).getLengthDelimitedList().getFirst().toStringUtf8();
  }

  private HttpResponse<byte[]> sendTimes(long... times) {
    ByteBuilder records = new ByteBuilder();
    for (long time : times) {
      records.append(new byte[] {0x12, 9, 0x09});
      records.appendLong(time);
    }
    ByteBuilder body = new ByteBuilder();
    body.append(new byte[] {0x0a, (byte) (records.length() + 2), 0x12, (byte) records.length()});
    body.append(records);
    return SERVER.send(
        SERVER
            .request(PATH, "Content-Type", "application/x-protobuf", "AccountID", sender.account())
            .POST(BodyPublishers.ofByteArray(body.toArray()))
            .build(),
        BodyHandlers.ofByteArray());
  }
}
