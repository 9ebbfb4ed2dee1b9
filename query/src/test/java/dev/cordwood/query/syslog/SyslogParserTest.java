package dev.cordwood.query.syslog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.value.FieldList;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SyslogParserTest {
  private static final String HEADER = "<134>1 2026-01-05T10:00:00Z h saw 31 CUT ";

  private final SyslogParser parser =
      new SyslogParser(Clock.fixed(Instant.parse("2026-12-31T20:00:00Z"), ZoneId.of("+02:00")));

  private Map<String, String> parse(String message) {
    byte[] text = message.getBytes(UTF_8);
    FieldList fields = parser.parse(text, 0, text.length);
    Map<String, String> found = new LinkedHashMap<>();
    for (int field = 0; field < fields.size(); field++) {
      found.put(fields.text(fields.name(field)), fields.text(fields.value(field)));
    }
    return found;
  }

  private String origin(String message) {
    Map<String, String> fields = parse(message);
    return String.join(
        "|",
        List.of("hostname", "app_name", "proc_id", "message").stream()
            .map(name -> fields.getOrDefault(name, ""))
            .toList());
  }

  @Test
  void readsRfc5424() {
    assertThat(parse(HEADER + "[a@1 q=\"x\\\"\\]\\\\ \\n\" n=1][b k=\"\"] \ufeffdone").toString())
        .isEqualTo(
            "{priority=134, facility_keyword=local0, level=info, facility=16, severity=6,"
                + " format=rfc5424, timestamp=2026-01-05T10:00:00Z, hostname=h, app_name=saw,"
                + " proc_id=31, msg_id=CUT, a@1.q=x\"]\\ \\n, a@1.n=1, b.k=, message=done}");
  }

  @Test
  void textInPlaceOfStructuredDataIsTheMessage() {
    for (String rest : List.of("no data", "-dash", "[e@1 k=", "[e@1 k=\"v", "[a b c] d", "[")) {
      assertThat(origin(HEADER + rest)).isEqualTo("h|saw|31|" + rest);
    }
  }

  @Test
  void readsTheHostAndTagOfRfc3164() {
    assertThat(origin("<30>Jan  5 10:00:00 h kiln[9]: a: b")).isEqualTo("h|kiln|9|a: b");
    assertThat(origin("<30>Jan 5 10:00:00 kiln[9]: local")).isEqualTo("|kiln|9|local");
    assertThat(origin("Jan 05 10:00:00 su: local")).isEqualTo("|su||local");
    assertThat(origin("<30>Jan  5 10:00:00 2001:db8::1 a: b")).isEqualTo("2001:db8::1|a||b");
    assertThat(origin("<30>Jan  5 10:00:00 fe80::1%eth0 a: b")).isEqualTo("fe80::1%eth0|a||b");
    assertThat(origin("<30>Jan  5 10:00:00 h kiln[9")).isEqualTo("h|||kiln[9");
    assertThat(origin("<30>Jan  5 10:00:00 h [x] y")).isEqualTo("h|||[x] y");
    assertThat(origin("<30>2026-01-05T10:00:00Z h a: b")).isEqualTo("h|a||b");
    assertThat(origin("<13>1 apple fell from the tall tree"))
        .isEqualTo("|||1 apple fell from the tall tree");
  }

  @Test
  void aBsdTimeIsInTheLatestYearThatIsAtMostADayAhead() {
    assertThat(parse("Jan  1 10:00:00.25 h a: x"))
        .containsEntry("timestamp", "2027-01-01T08:00:00.25Z");
    assertThat(parse("Jan  2 10:00:00 h a: x")).containsEntry("timestamp", "2026-01-02T08:00:00Z");
    assertThat(parse("Feb 29 10:00:00 h a: x")).containsEntry("timestamp", "2024-02-29T08:00:00Z");
    assertThat(parse("Feb 30 10:00:00 h a: x")).containsEntry("message", "Feb 30 10:00:00 h a: x");
  }

  @Test
  void readsCef() {
    assertThat(
            parse(
                "Jan  5 10:00:00 h CEF:0|a\\|b|c|1|9|no entry|7|url=/?x=1&y=2 msg=a b\\=c\\n n=1"))
        .containsAllEntriesOf(
            Map.of(
                "app_name", "CEF",
                "cef.device_vendor", "a|b",
                "cef.name", "no entry",
                "cef.extension.url", "/?x=1&y=2",
                "cef.extension.msg", "a b=c\n",
                "cef.extension.n", "1"))
        .doesNotContainKey("message");
    assertThat(origin(HEADER + "- CEF:0|a|b|1|9|n|7|loose")).endsWith("|CEF:0|a|b|1|9|n|7|loose");
  }

  @Test
  void readsCee() {
    assertThat(parse(HEADER + "- @cee: {\"a\":{\"b\":1}}")).containsEntry("a.b", "1");
    assertThat(parse(HEADER + "- @cee: {\"a\":")).containsEntry("message", "@cee: {\"a\":");
  }

  @Test
  void aMessageCutOffAnywhereKeepsItsLastWord() {
    for (String whole :
        List.of(
            HEADER + "[e@1 k=\"v\" j=w][f] text",
            "<30>Jan  5 10:00:00 h kiln[9]: CEF:0|a|b|c|d|e|f|k=v j=w")) {
      for (int length = 1; length <= whole.length(); length++) {
        String cut = whole.substring(0, length);
        String last = cut.substring(length - 1);
        Map<String, String> fields = parse(cut);
        if (Character.isLetter(last.charAt(0))) {
          assertThat(fields.values()).as(cut).anyMatch(value -> value.endsWith(last));
        }
      }
    }
  }
}
