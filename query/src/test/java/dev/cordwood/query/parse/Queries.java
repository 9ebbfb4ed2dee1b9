package dev.cordwood.query.parse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Durations;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.stream.Stream;

/** Parses at a fixed time. */
final class Queries {
  static final long NOW = Instant.parse("2026-01-05T10:20:30Z").getEpochSecond() * Durations.SECOND;

  private Queries() {}

  static Query parse(String text) {
    return LogsQl.parse(text, NOW, ZoneOffset.UTC);
  }

  /** Printed text must mean the same on a node with another clock and zone. */
  static void assertSurvivesPrinting(Query query) {
    String printed = Printer.print(query);
    assertThat(LogsQl.parse(printed, 0, ZoneId.of("Asia/Tokyo")))
        .as("%s", printed)
        .isEqualTo(query);
  }

  /** The lines of a table, each split at its arrow. */
  static Stream<Object[]> table(String lines) {
    return lines.lines().map(line -> line.split(" +=> +", 2));
  }
}
