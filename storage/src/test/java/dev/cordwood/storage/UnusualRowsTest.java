package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UnusualRowsTest {
  @TempDir Path folder;

  /** Stores the rows in two parts, merges them, and checks that they all return. */
  private void store(int count, int batchRows, IntFunction<Row> rowAt, Consumer<List<Block>> check)
      throws IOException {
    List<Row> sent = new ArrayList<>();
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      while (sent.size() < count) {
        List<Row> batch =
            IntStream.range(sent.size(), sent.size() + batchRows).mapToObj(rowAt).toList();
        storage.append(Row.batch(batch)).join();
        sent.addAll(batch);
        if (sent.size() % (count / 2) == 0) {
          storage.flush();
        }
      }
      storage.merge();
      try (Snapshot snapshot = storage.snapshot()) {
        assertThat(Row.readAll(snapshot).equals(Row.sorted(sent))).isTrue();
        check.accept(snapshot.blocks(Tenant.DEFAULT, TimeRange.ALL, StreamSelector.ALL));
      }
    }
  }

  @Test
  void largeValuesMakeSmallBlocks() throws IOException {
    store(
        40,
        1,
        i -> Row.of("{}", Row.START + i % 20, ("stack frame " + i + "\n").repeat(80_000)),
        blocks -> assertThat(blocks).allMatch(block -> block.rows() <= 16));
  }

  @Test
  void rowsWhoseFieldNamesAllDifferMakeSmallBlocks() throws IOException {
    store(
        3000,
        500,
        i -> new Row(Tenant.DEFAULT, "{}", Row.START + i, Map.of("key" + i, "value")),
        blocks -> assertThat(blocks).allMatch(block -> block.rows() <= 2048));
  }

  @Test
  void aRowMayHaveTenThousandFields() throws IOException {
    store(
        4,
        2,
        i ->
            new Row(
                Tenant.DEFAULT,
                "{}",
                Row.START,
                IntStream.range(0, 10_000)
                    .boxed()
                    .collect(Collectors.toMap(field -> "f" + field, field -> "v" + field * i))),
        blocks -> assertThat(blocks.getFirst().fieldNames()).hasSize(10_003));
  }

  @Test
  void shortLivedStreamsShareBlocks() throws IOException {
    store(
        16_000,
        4000,
        i -> Row.of("{pod=\"p" + i % 7000 + "\"}", Row.START - i + Row.DAY / 2, "m"),
        blocks -> assertThat(blocks).hasSize(2));
  }

  @Test
  void backfilledRowsGoToTheirOwnDaysAtAnyTime() throws IOException {
    long[] times = {Long.MIN_VALUE, -1, 0, Row.START - 1, Row.START, Long.MAX_VALUE};
    List<Row> rows =
        IntStream.range(0, 12).mapToObj(i -> Row.of("{}", times[5 - i % 6], "m" + i)).toList();
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      storage.append(Row.batch(rows)).join();
      storage.flush();
      try (Snapshot snapshot = storage.snapshot()) {
        assertThat(Row.readAll(snapshot)).isEqualTo(Row.sorted(rows));
        assertThat(snapshot.blocks(Tenant.DEFAULT, TimeRange.ALL, StreamSelector.ALL))
            .hasSize(times.length);
      }
    }
  }
}
