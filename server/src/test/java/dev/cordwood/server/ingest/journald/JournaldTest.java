package dev.cordwood.server.ingest.journald;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.TestServer;
import dev.cordwood.server.ingest.Sender;
import dev.cordwood.server.ingest.Trickle;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JournaldTest {
  /** Each entry's fields or refusal, however the bytes are split as they arrive. */
  static List<String> entries(byte[] body) throws IOException {
    List<String> whole = entries(body, 4096);
    assertThat(entries(body, 1)).isEqualTo(whole);
    return whole;
  }

  private static List<String> entries(byte[] body, int step) throws IOException {
    JournalEntries entries =
        new JournalEntries(Trickle.window(body, step), new IngestLimits(100, 3, 1));
    List<String> found = new ArrayList<>();
    try {
      while (entries.next()) {
        StringBuilder text = new StringBuilder();
        FieldList fields = entries.fields();
        for (int field = 0; entries.refusal() == null && field < fields.size(); field++) {
          text.append(fields.text(fields.name(field)))
              .append('<')
              .append(fields.text(fields.value(field)))
              .append('>');
        }
        Refusal refusal = entries.refusal();
        found.add(refusal != null ? refusal.reason().name() : text.toString());
      }
    } catch (BadBodyException _) {
      found.add("unreadable");
    }
    return found;
  }

  private static List<String> entries(String body) throws IOException {
    return entries(body.getBytes(ISO_8859_1));
  }

  private static String binary(String name, String value) {
    return name + "\n" + (char) value.length() + "\0".repeat(7) + value + "\n";
  }

  @Test
  void readsTextAndBinaryFields() throws IOException {
    assertThat(entries("\nA=1=2\n" + binary("B", "x\n\nC=y") + "\n\nA=3"))
        .containsExactly("A<1=2>B<x\n\nC=y>", "A<3>");
  }

  @Test
  void aBadEntryCostsOnlyItself() throws IOException {
    String tail = binary("B", "\n\n") + "\nA=1\n";
    assertThat(entries("no field\n" + tail)).containsExactly("MALFORMED", "A<1>");
    assertThat(entries("A=" + "X".repeat(300) + "\n" + tail)).containsExactly("TOO_LONG", "A<1>");
    assertThat(entries(binary("A", "\n".repeat(200)) + tail)).containsExactly("TOO_LONG", "A<1>");
    assertThat(entries("A=1\nA=2\nA=3\n" + tail)).containsExactly("TOO_MANY_FIELDS", "A<1>");
  }

  @Test
  void aWrongLengthEndsTheRequest() throws IOException {
    assertThat(entries("A=1\n\nB\n" + "\u00ff".repeat(8))).containsExactly("A<1>", "unreadable");
  }

  @Test
  void theFlagsChooseTheTenantAndTheFields() {
    try (TestServer server =
        TestServer.start(
            "-journald.tenantID=3:4",
            "-journald.includeEntryMetadata",
            "-journald.useRemoteIP",
            "-journald.streamFields=UNIT",
            "-journald.ignoreFields=_P*")) {
      HttpResponse<String> reply =
          server.post(
              "/insert/journald/upload",
              "__CURSOR=c\n__REALTIME_TIMESTAMP=1767607200000001\nMESSAGE=up\nUNIT=u\n_PID=7\n");
      assertThat(reply.headers().firstValue("Accept-Encoding")).hasValue("zstd");
      assertThat(new Sender(server, new Tenant(3, 4)).rows())
          .containsExactly(
              Map.of(
                  "_time", "2026-01-05T10:00:00.000001Z",
                  "_stream", "{UNIT=\"u\"}",
                  "_msg", "up",
                  "UNIT", "u",
                  "__CURSOR", "c",
                  "remote_ip", "127.0.0.1"));
    }
  }
}
