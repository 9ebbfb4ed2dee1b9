package dev.cordwood.query.syslog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.value.FieldList;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Jazzer's target: any text gives fields, which do not depend on the bytes around it. */
public final class SyslogFuzzer {
  private static final SyslogParser PARSER =
      new SyslogParser(
          Clock.fixed(Instant.parse("2026-06-01T00:00:00Z"), ZoneId.of("Europe/Berlin")));

  private SyslogFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    byte[] padded = Arrays.copyOf(input, 2 * input.length);
    System.arraycopy(input, 0, padded, input.length, input.length);
    List<String> alone = texts(PARSER.parse(input, 0, input.length));
    assertThat(texts(PARSER.parse(padded, 0, input.length))).isEqualTo(alone);
    assertThat(texts(PARSER.parse(padded, input.length, padded.length))).isEqualTo(alone);
  }

  private static List<String> texts(FieldList fields) {
    List<String> texts = new ArrayList<>();
    for (int field = 0; field < fields.size(); field++) {
      texts.add(fields.text(fields.name(field)) + "=" + fields.text(fields.value(field)));
    }
    return texts;
  }
}
