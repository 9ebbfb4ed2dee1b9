package dev.cordwood.server.ingest.jsonline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.ingest.Sender;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyFramedOutputStream;
import tools.jackson.databind.JsonNode;

class JsonLineTest {
  private static final String PATH = "/insert/jsonline";
  private static final String TWO_ROWS = "{\"_msg\":\"café\"}\n{\"_msg\":\"5 €\"}\n";

  @AutoClose
  private static final TestServer SERVER =
      TestServer.start(
          "-defaultMsgValue=none",
          "-insert.maxLineSizeBytes=300KB",
          "-insert.maxSnappySizeBytes=1MB");

  private final Sender sender = new Sender(SERVER);

  @Test
  void mapsFieldsAsTheArgumentsSay() {
    HttpResponse<String> reply =
        sender.post(
            PATH
                + "?_time_field=at&_msg_field=text,log.line&ignore_fields=tmp*&extra_fields=env=prod",
            """
            {"at":1767607200,"log":{"line":"\\u001b[1mup\\u001b[0m"},"app":"a","tmp1":1,"env":"x"}
            """,
            "VL-Stream-Fields",
            "env, app",
            "VL-Decolorize-Fields",
            "_msg");
    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(reply.body()).isEmpty();
    assertThat(sender.rows())
        .containsExactly(
            Map.of(
                "_time", "2026-01-05T10:00:00Z",
                "_stream", "{app=\"a\",env=\"prod\"}",
                "_msg", "up",
                "app", "a",
                "env", "prod"));
  }

  @Test
  void aRepeatedKeyHasItsLastValueInTheRowAndInItsStream() {
    sender.post(
        PATH + "?_stream_fields=k", "{\"k\":1,\"k\":2,\"k\":\"\",\"a\":{\"b\":1},\"a.b\":2}");
    assertThat(sender.rows().getFirst())
        .containsAllEntriesOf(Map.of("k", "2", "_stream", "{k=\"2\"}", "a.b", "2", "_msg", "none"));
  }

  @Test
  void anExportedRowKeepsItsStreamEvenWithoutTheFields() {
    sender.post(
        PATH, "{\"_stream\":\"{b=\\\"2\\\",a=\\\"x\\\\ny\\\"}\",\"_stream_id\":\"0f\",\"b\":2}");
    assertThat(sender.rows().getFirst())
        .containsAllEntriesOf(Map.of("_stream", "{a=\"x\\ny\",b=\"2\"}", "a", "x\ny"));
  }

  @Test
  void keepsGoodRowsAndReportsEachBadOneWithItsLine() {
    String wide =
        IntStream.range(0, 10_001)
            .mapToObj(i -> "\"f" + i + "\":1")
            .collect(Collectors.joining(","));
    HttpResponse<String> reply =
        sender.post(
            PATH,
            String.join(
                "\n",
                "{\"_msg\":\"first\"}",
                "{\"_msg\":\"cut",
                "",
                "{\"_time\":\"01/02/2026\"}",
                "{\"_time\":\"1900-01-01\"}",
                "{\"_time\":\"2200-01-01\"}",
                "{\"_msg\":\"" + "x".repeat(400_000) + "\"}",
                "{" + wide + "}",
                "{\"a\":" + "[".repeat(100) + "]".repeat(100) + "}",
                "{\"_msg\":\"last\"}"));
    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(sender.messages()).containsExactly("first", "last");
    JsonNode report = Sender.json(reply);
    assertThat(report.get("accepted").asInt()).isEqualTo(2);
    assertThat(report.get("errors"))
        .map(error -> error.get("line") + " " + error.get("reason").asString())
        .containsExactly(
            "2 malformed",
            "4 invalid_timestamp",
            "5 too_small_timestamp",
            "6 too_big_timestamp",
            "7 too_long",
            "8 too_many_fields",
            "9 too_deep");
    assertThat(reply.body())
        .contains("the day or the month first", "-retentionPeriod", "-insert.maxLineSizeBytes");
    assertThat(SERVER.meters().counter("vl.rows.dropped", "reason", "too_deep").count()).isOne();
  }

  @Test
  void aRequestWithNothingUsableIsRefused() {
    HttpResponse<String> reply = sender.post(PATH, new byte[] {'[', 'x', (byte) 0xff, ']'});
    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(Sender.json(reply).at("/errors/0/message").asString())
        .contains("expected a JSON object");
  }

  @Test
  void debugRowsAreNotStored() {
    assertThat(sender.post(PATH + "?debug=1", TWO_ROWS).statusCode()).isEqualTo(200);
    assertThat(sender.rows()).isEmpty();
  }

  @Test
  void readsEveryCommonCharacterSet() {
    for (String name : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252")) {
      for (String mark : name.startsWith("UTF") ? List.of("\ufeff", "") : List.of("")) {
        if (!(name + mark).equals("UTF-32LE")) {
          assertRows((mark + TWO_ROWS).getBytes(Charset.forName(name)));
        }
      }
    }
    sender.post(
        PATH,
        "{\"_msg\":\"ёлка\"}".getBytes(Charset.forName("windows-1251")),
        "Content-Type",
        "application/json; charset=windows-1251");
    assertThat(sender.messages()).containsExactly("ёлка");
  }

  @Test
  void readsEveryCompressionAndFindsGzipAndZstdUnannounced() throws IOException {
    byte[] plain = TWO_ROWS.getBytes(UTF_8);
    assertRows(Sender.gzip(plain), "Content-Encoding", "gzip");
    assertRows(Sender.gzip(plain), "Content-Type", "application/x-www-form-urlencoded");
    assertRows(Zstd.compress(plain), "Content-Encoding", "zstd");
    assertRows(Zstd.compress(plain));
    assertRows(Snappy.compress(plain), "Content-Encoding", "snappy");
    for (boolean raw : List.of(true, false)) {
      ByteArrayOutputStream packed = new ByteArrayOutputStream();
      try (Deflater deflater = new Deflater(1, raw);
          OutputStream out = new DeflaterOutputStream(packed, deflater)) {
        out.write(plain);
      }
      assertRows(packed.toByteArray(), "Content-Encoding", "deflate");
    }
    ByteArrayOutputStream framed = new ByteArrayOutputStream();
    try (OutputStream out = new SnappyFramedOutputStream(framed)) {
      out.write(plain);
    }
    assertRows(framed.toByteArray(), "Content-Encoding", "snappy");
  }

  private static void assertRows(byte[] body, String... headers) {
    Sender other = new Sender(SERVER);
    assertThat(other.post(PATH, body, headers).body()).isEmpty();
    assertThat(other.messages()).containsExactly("café", "5 €");
  }

  @Test
  void damagedCompressionIsRefusedAndSaysWhatWasKept() {
    byte[] plain = TWO_ROWS.getBytes(UTF_8);
    for (byte[] packed : List.of(Sender.gzip(plain), Zstd.compress(plain))) {
      for (int change : List.of(-3, 5)) {
        Sender other = new Sender(SERVER);
        HttpResponse<String> reply =
            other.post(PATH, Arrays.copyOf(packed, packed.length + change));
        assertThat(reply.statusCode()).isEqualTo(400);
        assertThat(reply.body()).contains("cannot decompress");
        int kept = other.rows().size();
        assertThat(reply.body().contains("the " + kept + " rows before")).isEqualTo(kept > 0);
      }
    }
  }

  @Test
  void snappyMayNotExpandBeyondItsLimit() throws IOException {
    HttpResponse<String> reply =
        sender.post(PATH, Snappy.compress(new byte[2_000_000]), "Content-Encoding", "snappy");
    assertThat(reply.statusCode()).isEqualTo(413);
    assertThat(reply.body()).contains("-insert.maxSnappySizeBytes");
  }

  @Test
  void aBodyOfManyBatchesWithEverNewFieldNamesIsStoredInOrder() {
    List<String> numbers = IntStream.range(0, 20_000).mapToObj(Integer::toString).toList();
    sender.post(
        PATH,
        numbers.stream()
            .map(n -> "{\"_msg\":" + n + ",\"f" + Integer.parseInt(n) / 5 + "\":" + n + "}")
            .collect(Collectors.joining("\n")));
    List<Map<String, String>> rows = sender.rows();
    assertThat(rows).map(row -> row.get("_msg")).isEqualTo(numbers);
    assertThat(rows)
        .allMatch(
            row -> row.get("_msg").equals(row.get("f" + Integer.parseInt(row.get("_msg")) / 5)));
  }

  @Test
  void rowsOfARequestThatStaysOpenAreStoredMeanwhile() throws IOException {
    String head =
        "POST " + PATH + " HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\nAccountID: ";
    try (Socket _ =
        SERVER.connect(head + sender.account() + "\r\n\r\n10\r\n{\"_msg\":\"slow\"}\n\r\n")) {
      assertThat(sender.awaitRows(1).getFirst()).containsEntry("_msg", "slow");
    }
  }
}
