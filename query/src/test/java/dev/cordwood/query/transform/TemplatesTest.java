package dev.cordwood.query.transform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.TemplateColumn;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Values whose templates alone would give a wrong answer, in numbers that make storage use
 * templates.
 */
class TemplatesTest extends Examples {
  private static final int ROWS = 300;

  @Test
  void aLiteralMayLieInAVariable() {
    holds(
        "extract 'face <r>;' from v",
        i -> "1x" + i + (i % 2 == 0 ? "face" : "fact") + " yes;",
        i -> i % 2 == 0 ? "yes" : "");
    holds(
        "extract 'k=<r> ab' from v",
        i -> "k=one " + (i % 2 == 0 ? "ab" : "cd") + i + "e1 ab",
        i -> i % 2 == 0 ? "one" : "one cd" + i + "e1");
    holds(
        "extract 'n=1<r>' from v",
        i -> "n=" + (1000 + 5 * i),
        i -> i < 200 ? "%03d".formatted(5 * i) : "");
  }

  @Test
  void numbersAndAddressesKeepTheirSpelling() {
    holds("extract 'n=<r>;' from v", i -> "n=%03d;".formatted(i), "%03d"::formatted);
    holds(
        "extract 'n=<r>;' from v",
        i -> (i % 3 == 0 ? "m=" : "n=") + i + ";",
        i -> i % 3 == 0 ? "" : "" + i);
    holds(
        "extract 'ip=<r>;' from v",
        i -> "ip=10.0.%d.%d;".formatted(i / 7, i % 7),
        i -> "10.0.%d.%d".formatted(i / 7, i % 7));
    holds("extract 'ip=<r>;' from v", i -> "ip=10.0.0." + i + ";", i -> "10.0.0." + i);
  }

  @Test
  void namesMayDifferInOneNumber() {
    List<IntFunction<String>> names =
        List.of(
            i -> "worker-" + i % 7 + "s",
            i -> i % 3 == 0 ? "" : "worker-" + i % 7,
            i -> "worker-%02d".formatted(i % 12),
            i -> "worker-" + (65_536 + i),
            i -> (i % 2 == 0 ? "worker-" : "timer-") + i % 7,
            i -> "worker-" + i % 3 + "-" + i % 7);
    for (IntFunction<String> name : names) {
      holds("extract 'by <r>;' from v", i -> "job " + i + " by " + name.apply(i) + ";", name);
    }
  }

  @Test
  void keysAndEscapesMayHoldVariables() {
    holds(
        "unpack_json from v | copy k1 r",
        i -> "{\"k" + i % 2 + "\" :" + i + "}",
        i -> i % 2 == 1 ? "" + i : "");
    holds(
        "unpack_json from v",
        i -> "{\"r\":1" + (i % 2 == 0 ? "e" : "a") + (100 + i) + "}",
        i -> i % 2 == 0 ? "1e" + (100 + i) : "");
    holds(
        "unpack_json from v",
        i -> "{\"r\":\"\\u004" + (1 + i % 9) + " " + i + "\"}",
        i -> (char) ('A' + i % 9) + " " + i);
    holds("unpack_json from v", i -> "{\"a\":1,\"r\":[" + i + ", 2]}", i -> "[" + i + ",2]");
    holds(
        "unpack_logfmt from v result_prefix p | copy pk r | fields r",
        i -> "k" + i % 2 + "=x k=" + i,
        i -> "" + i);
    holds(
        "unpack_logfmt from v | copy k1 r | fields r",
        i -> "k" + i % 2 + "=" + i,
        i -> i % 2 == 1 ? "" + i : "");
  }

  @Test
  void whetherANumberCollapsesMayDependOnItsLength() {
    String collapse = "copy v r | collapse_nums at r";
    holds(collapse, i -> "at " + i + "d", i -> i < 100 ? "at " + i + "d" : "at <N>");
    holds(
        collapse,
        i -> "id ab" + (800 + i) + "c",
        i -> i < 200 ? "id <N>" : "id ab" + (800 + i) + "c");
    holds(collapse, i -> "user" + i + " took " + i + "ms", i -> "user" + i + " took <N>ms");
  }

  private void holds(String pipes, IntFunction<String> value, IntFunction<String> result) {
    List<Map<String, String>> rows =
        IntStream.range(0, ROWS).mapToObj(i -> Map.of("v", value.apply(i))).toList();
    TestDatabase.Rows stored = database.with(rows).flushed();
    try (Snapshot snapshot = database.storage().snapshot()) {
      assertThat(snapshot.blocks(stored.request("*").tenant(), TimeRange.ALL, StreamSelector.ALL))
          .as(value.apply(0))
          .allMatch(block -> block.column("v") instanceof TemplateColumn);
    }
    assertThat(stored.values("* | " + pipes, "r"))
        .as(pipes)
        .isEqualTo(IntStream.range(0, ROWS).mapToObj(result).toList());
  }
}
