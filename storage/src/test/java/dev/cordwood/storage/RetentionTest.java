package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.RetentionRule;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class RetentionTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("data");

  @RegisterExtension final CapturedLog log = new CapturedLog();
  private final SimulatedDisk disk = new SimulatedDisk(1);
  private final MovableClock clock = new MovableClock(day(5) - 1);
  private final StorageOptions options = StorageOptions.defaults().withDisk(disk).withClock(clock);

  private static long day(int number) {
    return Row.START + number * Row.DAY;
  }

  /** Stores a row in each of the days 0 to 4. */
  private static List<Row> store(Storage storage, Tenant tenant, String stream) throws IOException {
    List<Row> rows =
        IntStream.range(0, 5)
            .mapToObj(i -> new Row(tenant, stream, day(i), Map.of("_msg", "m")))
            .toList();
    storage.append(Row.batch(rows)).join();
    storage.flush();
    return rows;
  }

  @Test
  void aDayIsDroppedOnceAllOfItHasExpired() throws IOException {
    try (Storage storage = Storage.open(FOLDER, options.withRetention(Duration.ofDays(4)))) {
      List<Row> rows = store(storage, Tenant.DEFAULT, "{}");
      storage.upkeep();
      assertThat(Row.readAll(storage)).isEqualTo(rows);
      clock.set(day(5));
      storage.upkeep();
      assertThat(Row.readAll(storage)).isEqualTo(rows.subList(1, 5));
      assertThat(disk.list(FOLDER.resolve("parts"))).hasSize(4);
      assertThat(storage.acceptedTimes()).isEqualTo(new TimeRange(day(1), day(7)));
    }
  }

  @Test
  void theWindowFollowsBackfillAndFutureLimits() throws IOException {
    clock.set(day(5));
    try (Storage storage =
        Storage.open(
            FOLDER,
            options
                .withMaxBackfillAge(Duration.ofDays(1))
                .withFutureRetention(Duration.ofDays(1_000_000)))) {
      assertThat(storage.acceptedTimes()).isEqualTo(new TimeRange(day(4), Long.MAX_VALUE));
    }
  }

  @Test
  void anInterruptedDropFinishesAtTheNextStart() throws IOException {
    List<Row> rows;
    try (Storage storage = Storage.open(FOLDER, options)) {
      rows = store(storage, Tenant.DEFAULT, "{}");
    }
    StorageOptions shorter = options.withRetention(Duration.ofDays(1));
    for (int operation = 0; operation < 16; operation++) {
      SimulatedDisk failing = disk.copy();
      int first = operation;
      try (Storage storage = Storage.open(FOLDER, shorter.withDisk(failing))) {
        failing.failAt(at -> at >= first);
        storage.upkeep();
      }
      SimulatedDisk restarted = failing.afterPowerLoss();
      try (Storage storage = Storage.open(FOLDER, shorter.withDisk(restarted))) {
        storage.upkeep();
        assertThat(Row.readAll(storage)).isEqualTo(rows.subList(3, 5));
      }
      assertThat(restarted.list(FOLDER.resolve("parts"))).hasSize(2);
    }
  }

  @Test
  void theOldestDaysGoWhenTheDataOutgrowsItsLimitButNeverTheLastTwo() throws IOException {
    List<Row> rows;
    long dayBytes;
    try (Storage storage = Storage.open(FOLDER, options)) {
      rows = store(storage, Tenant.DEFAULT, "{}");
      dayBytes = storage.stats().days().getFirst().fileBytes();
    }
    try (Storage storage = Storage.open(FOLDER, options.withMaxDataBytes(dayBytes * 7 / 2))) {
      storage.upkeep();
      assertThat(Row.readAll(storage)).isEqualTo(rows.subList(2, 5));
      assertThat(storage.acceptedTimes().min()).isEqualTo(day(2));
    }
    try (Storage storage = Storage.open(FOLDER, options.withMaxDataBytes(1))) {
      storage
          .append(Row.batch(Row.of("{}", day(5), "ahead"), Row.of("{}", day(6), "ahead")))
          .join();
      storage.flush();
      storage.upkeep();
      assertThat(Row.readAll(storage)).hasSize(4).containsAll(rows.subList(3, 5));
    }
  }

  @Test
  void filesThatAQueryStillHoldsDoNotCostAnotherDay() throws IOException {
    try (Storage storage =
        Storage.open(FOLDER, options.withMaxDiskUsagePercent(50).withMinFreeDiskBytes(0))) {
      List<Row> rows = store(storage, Tenant.DEFAULT, "{}");
      try (var _ = storage.snapshot()) {
        disk.setCapacity(2 * (disk.usedBytes() - 10));
        storage.upkeep();
        storage.upkeep();
        assertThat(Row.readAll(storage)).isEqualTo(rows.subList(1, 5));
      }
    }
  }

  @Test
  void rulesKeepTheirStreamsShorterOrLonger() throws IOException {
    Tenant audit = new Tenant(7, 0);
    var dev =
        new StreamSelector(
            List.of(
                List.of(
                    new StreamSelector.Condition(
                        "env", value -> Arrays.equals(value, Slice.of("dev").toArray())))));
    List<RetentionRule> rules =
        List.of(
            new RetentionRule(audit, StreamSelector.ALL, Duration.ofDays(3)),
            new RetentionRule(null, dev, Duration.ofDays(1)));
    try (Storage storage =
        Storage.open(FOLDER, options.withRetention(Duration.ofDays(2)).withRetentionRules(rules))) {
      List<Row> shorter = store(storage, Tenant.DEFAULT, "{env=\"dev\"}");
      List<Row> usual = store(storage, Tenant.DEFAULT, "{env=\"prod\"}");
      List<Row> longer = store(storage, audit, "{env=\"dev\"}");
      storage.merge();
      storage.upkeep();
      assertThat(Row.readAll(storage))
          .isEqualTo(
              List.of(shorter.subList(3, 5), usual.subList(2, 5), longer.subList(1, 5)).stream()
                  .flatMap(List::stream)
                  .toList());
      assertThat(storage.acceptedTimes().min()).isEqualTo(day(4) - 1);
      assertThat(storage.acceptedTimes(audit, Slice.of("{}")).min()).isEqualTo(day(2) - 1);

      clock.set(day(5));
      storage.upkeep();
      assertThat(Row.readAll(storage)).hasSize(1 + 2 + 3);
    }
  }
}
