package dev.cordwood.server.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.ingest.Trickle;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.time.DateOrder;
import java.io.IOException;
import java.time.Clock;

/** Jazzer's target: every visible byte of a text is in an entry. */
public final class TextFuzzer {
  private TextFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    String text = new String(input, UTF_8);
    Lines lines = new Lines(Trickle.window(text.getBytes(UTF_8), 64), 1 << 20, LegacyText.WESTERN);
    TextEntries entries =
        new TextEntries(lines, new LineTimes(Clock.systemUTC(), DateOrder.DMY), true);
    StringBuilder kept = new StringBuilder();
    while (entries.next()) {
      kept.append(entries.message());
    }
    assertThat(kept.toString().replaceAll("[\\x00- ]", ""))
        .isEqualTo(text.replaceAll("[\\x00- ]", ""));
  }
}
