package dev.cordwood.query.group;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.TestDatabase;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Control;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.Workers;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.NumberColumn;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupBufferTest {
  /** One group is charged twice, since it cannot spill and has yet to be printed. */
  @ParameterizedTest
  @CsvSource({"stats uniq_values(v), 2", "stats by (v) count(), 1"})
  void aTableThatHasAbsorbedAnotherIsChargedInFull(String pipe, int times, @TempDir Path folder) {
    GroupPlan plan = GroupPlan.of(stats(pipe), 0);
    MemoryBudget budget = new MemoryBudget(1 << 26);
    try (Workers workers = new Workers(1);
        Execution execution =
            new Execution(workers, budget, folder, new Control(Duration.ofHours(1)))) {
      // The first table's arrays are full, so a few more values double them.
      GroupBuffer large = filled(new GroupBuffer(plan, 0, execution), 0, 4096);
      GroupBuffer small = filled(new GroupBuffer(plan, 0, execution), 4096, 4100);

      assertThat(large.absorb(small)).isTrue();

      assertThat(budget.used()).isEqualTo(times * large.table().retainedBytes());
    }
  }

  private static GroupBuffer filled(GroupBuffer buffer, int from, int to) {
    buffer.accept(numbers(from, to));

    assertThat(buffer.catchUp()).isFalse();
    return buffer;
  }

  @Test
  void aTableThatOutgrowsItsShareByAbsorbingSpills(@TempDir Path folder) {
    MemoryBudget budget = new MemoryBudget(1 << 20);
    // Other queries leave a share that holds the two tables' sum, but not their union.
    for (int other = 0; other < 8; other++) {
      assertThat(budget.reserve("another query").tryResize(1)).isTrue();
    }

    List<Cursor> lanes =
        Stream.of(numbers(0, 4096), numbers(4094, 4100))
            .map(batch -> Cursor.of(List.of(batch).iterator()))
            .toList();
    try (Workers workers = new Workers(2);
        Execution execution =
            new Execution(workers, budget, folder, new Control(Duration.ofHours(1)))) {
      Flow groups =
          Grouping.stats(
              Flow.of(() -> lanes),
              stats("stats by (v) count() n"),
              TimeRange.ALL,
              Phase.WHOLE,
              execution);
      List<Map<String, String>> rows = new ArrayList<>();
      List<Batch> batches = new ArrayList<>();
      execution.stream(groups, Encoder::copying, batches::add);
      batches.forEach(batch -> rows.addAll(TestDatabase.toMaps(batch)));

      assertThat(batches).as("one for each partition").hasSize(GroupBuffer.PARTITIONS);
      assertThat(rows)
          .hasSize(4100)
          .filteredOn(row -> !"1".equals(row.get("n")))
          .containsExactlyInAnyOrder(Map.of("v", "4094", "n", "2"), Map.of("v", "4095", "n", "2"));
    }
  }

  private static Pipe.Stats stats(String pipe) {
    return (Pipe.Stats) TestDatabase.query("* | " + pipe).pipes().getFirst();
  }

  private static Batch numbers(int from, int to) {
    long[] values = LongStream.range(from, to).toArray();
    return Batch.of(Map.of("v", NumberColumn.ofIntegers(values, values.length)), values.length);
  }
}
