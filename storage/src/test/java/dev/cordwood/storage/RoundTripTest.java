package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.token.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class RoundTripTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("data");

  @Property(tries = 40, seed = "20260105", shrinking = ShrinkingMode.OFF)
  void rowsReturnWholeAndInOrderWhereverTheyAreKept(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    SimulatedDisk disk = new SimulatedDisk(seed);
    StorageOptions options =
        TestOptions.FOREVER
            .withDisk(disk)
            .withBlockRows(List.of(3, 100, 8192).get(random.nextInt(3)));
    List<Supplier<String>> columns =
        IntStream.range(0, 5).mapToObj(_ -> new RandomValues(random).column()).toList();
    List<Row> sent = new ArrayList<>();
    SimulatedDisk crashed;
    try (Storage storage = Storage.open(FOLDER, options)) {
      int largest = random.nextBoolean() ? 3 : 300;
      for (int batch = 0; batch < (largest == 3 ? 150 : 12); batch++) {
        List<Row> rows = randomRows(random, columns, 1 + random.nextInt(largest));
        storage.append(Row.batch(rows)).join();
        sent.addAll(rows);
        if (random.nextInt(largest == 3 ? 60 : 3) == 0) {
          storage.flush();
        }
      }
      verify(storage, sent);
      crashed = disk.afterPowerLoss();
    }
    try (Storage storage = Storage.open(FOLDER, options.withDisk(crashed))) {
      verify(storage, sent);
      storage.flush();
      verify(storage, sent);
      storage.merge();
      verify(storage, sent);
    }
  }

  private static List<Row> randomRows(Random random, List<Supplier<String>> columns, int count) {
    Tenant tenant = random.nextInt(5) == 0 ? new Tenant(-1, 7) : Tenant.DEFAULT;
    long base = random.nextInt(8) == 0 ? -Row.DAY / 2 : Row.START - 10;
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < count; row++) {
      Map<String, String> fields = new HashMap<>();
      for (int column = 0; column < columns.size(); column++) {
        fields.put(column == 0 ? "_msg" : "f" + column, columns.get(column).get());
      }
      fields.values().removeIf(String::isEmpty);
      rows.add(
          new Row(
              tenant, "{app=\"a" + random.nextInt(4) + "\"}", base + random.nextInt(40), fields));
    }
    return rows;
  }

  private static void verify(Storage storage, List<Row> sent) {
    try (Snapshot snapshot = storage.snapshot()) {
      assertThat(Row.readAll(snapshot)).isEqualTo(Row.sorted(sent));
      snapshot
          .blocks(Tenant.DEFAULT, TimeRange.ALL, StreamSelector.ALL)
          .forEach(RoundTripTest::verifyMetadata);
    }
  }

  private static void verifyMetadata(Block block) {
    List<Row> rows = Row.read(block);
    assertThat(block.timeRange())
        .isEqualTo(TimeRange.spanning(rows.stream().mapToLong(Row::time).toArray()));
    if (block.isSorted()) {
      assertThat(rows).isEqualTo(Row.sorted(rows));
    }
    for (String field : block.fieldNames()) {
      Column column = block.column(field);
      ColumnSummary summary = block.summary(field);
      int present = 0;
      for (int row = 0; row < block.rows(); row++) {
        present += column.isEmpty(row) ? 0 : 1;
        Tokens tokens = Tokens.of(Row.slice(Row.value(column, row)).toArray(), true, true, false);
        if (!block.mayContain(field, tokens)) {
          throw new AssertionError(field + " denies " + column.string(row));
        }
      }
      assertThat(summary.presentRows()).isPositive().isEqualTo(present);
    }
  }
}
