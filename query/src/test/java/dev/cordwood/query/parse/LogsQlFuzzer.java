package dev.cordwood.query.parse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.tree.Query;

/** Jazzer's target, run by the {@code fuzz} profile. Its findings go into {@link RoundTripTest}. */
public final class LogsQlFuzzer {
  private LogsQlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    check(new String(input, UTF_8));
  }

  /** The text gives an error that can be shown, or a tree that survives printing. */
  static void check(String text) {
    Query query;
    try {
      query = Queries.parse(text);
    } catch (QuerySyntaxException e) {
      assertThat(e.offset() + e.length()).isBetween(0, text.length());
      assertThat(e.getMessage()).endsWith("^");
      return;
    }
    Queries.assertSurvivesPrinting(query);
  }
}
