package dev.cordwood.query.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;

/** Jazzer's target: any text is read without an exception, and JSON as Jackson reads it. */
public final class JsonFuzzer {
  /** The scanner keeps half a surrogate pair as it was written, and has limits of its own. */
  private static final Pattern DIFFERS = Pattern.compile("(?i)\\\\ud[89a-f]");

  private JsonFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    new JsonScanner(List.of("a")).scan(input, 0, input.length);
    String text = new String(input, UTF_8);
    List<String> fields = JsonScannerTest.scan(new JsonScanner(), text);
    List<String> items = JsonScannerTest.items(text);
    if (input.length > 200 || DIFFERS.matcher(text).find()) {
      return;
    }
    try {
      if (text.startsWith("[")) {
        assertThat(items).isEqualTo(JacksonTwin.items(text));
      } else {
        assertThat(fields).isEqualTo(JacksonTwin.fields(text));
      }
    } catch (JacksonException | IllegalArgumentException _) {
      // The scanner is the more lenient of the two.
    }
  }
}
