package dev.cordwood.server.ingest.body;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.Trickle;
import dev.cordwood.server.ingest.sink.IngestLimits;
import dev.cordwood.server.ingest.sink.Refusal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonRecordsTest {
  /**
   * Each record as its line and its values or refusal, however the bytes are split as they arrive.
   */
  static List<String> records(byte[] body) throws IOException {
    List<String> whole = records(body, 4096);
    for (int step : List.of(1, 7)) {
      assertThat(records(body, step)).as("in pieces of %d", step).isEqualTo(whole);
    }
    return whole;
  }

  private static List<String> records(byte[] body, int step) throws IOException {
    JsonRecords records =
        new JsonRecords(
            Trickle.window(body, step), new IngestLimits(80, 5, 4), List.of(), LegacyText.WESTERN);
    List<String> found = new ArrayList<>();
    while (records.next()) {
      StringBuilder text = new StringBuilder(records.line() + ":");
      Refusal refusal = records.refusal();
      if (refusal != null) {
        text.append(refusal.reason());
      } else {
        FieldList fields = records.fields();
        for (int field = 0; field < fields.size(); field++) {
          text.append(fields.text(fields.value(field)));
        }
      }
      found.add(text.toString());
    }
    return found;
  }

  private static List<String> records(String quotedWithTicks) throws IOException {
    return records(quotedWithTicks.replace('\'', '"').getBytes(UTF_8));
  }

  @Test
  void readsLinesAndObjectsBackToBack() throws IOException {
    assertThat(records("\r\n{'a':1}\r\n\r\n {'a':'}{'}{'a':3} {'a':4},\n\ufeff{'a':5}"))
        .containsExactly("2:1", "4:}{", "4:3", "4:4", "5:5");
  }

  @Test
  void readsArraysAndIndentedObjects() throws IOException {
    assertThat(
            records(
                "[\n  {\n    'a': [\n      {'b': 1}\n    ]\n  },\n  {'a': 2}\n]\n[]\n[{'a':3}]"))
        .containsExactly("2:[{\"b\":1}]", "7:2", "10:3");
    assertThat(records("{\n'a': [\n{\n}\n]\n}\n{'a': 1,\n 'b': 2}"))
        .containsExactly("1:[{}]", "7:12");
  }

  @Test
  void aBrokenRecordCostsOnlyItself() throws IOException {
    for (String broken :
        List.of(
            "{'a':'cut",
            "{'a':",
            "{'a':1,",
            "{'a':[1,",
            "{'a':1",
            "{'a':1}}",
            "{'a':'x'} y",
            "[INFO] up",
            "5")) {
      assertThat(records(broken + "\n{'a':2}\nplain\n{'a':4}"))
          .as(broken)
          .containsExactly("1:MALFORMED", "2:2", "3:MALFORMED", "4:4");
    }
    assertThat(records("{\n  'a': 'cut\n  'b': {\n  }\n}\n{'a':2}"))
        .containsExactly("1:MALFORMED", "6:2");
    assertThat(records("[{'a':1},5,'x,y',[{}],{'a':2}]"))
        .containsExactly("1:1", "1:MALFORMED", "1:MALFORMED", "1:MALFORMED", "1:2");
  }

  @Test
  void anArrayThatIsCutOffIsReported() throws IOException {
    assertThat(records("[{'a':1},")).containsExactly("1:1", "1:MALFORMED");
  }

  @Test
  void aRecordThatIsTooLongIsPassedOver() throws IOException {
    String tooLong = "{'a':'" + "}".repeat(100) + "'}";
    assertThat(records(tooLong + "\n[" + tooLong + ",{'a':2}]"))
        .containsExactly("1:TOO_LONG", "2:TOO_LONG", "2:2");
  }

  @Test
  void aDamagedByteAmongUtf8IsNotTakenForAnOlderCharacterSet() throws IOException {
    byte[] body = "{\"a\":\"é?\"}".getBytes(UTF_8);
    body[body.length - 3] = (byte) 0xe4;
    assertThat(records(body)).containsExactly("1:é\ufffd");
  }
}
