package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchCodec;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarksTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("var/data");
  private static final int DELIVERIES = 8;

  @RegisterExtension final CapturedLog log = new CapturedLog();

  /** Two tenants' rows, on two days. */
  private static List<Row> rows(long number) {
    return IntStream.range(0, 2)
        .mapToObj(
            at ->
                new Row(
                    new Tenant(at, 0),
                    "{}",
                    Row.START + at * Row.DAY,
                    Map.of("_msg", "row " + number)))
        .toList();
  }

  private static Delivery delivery(long number) {
    return new Delivery(
        rows(number).stream().map(Row::batch).toList(), List.of(Mark.lasting("topic", number)));
  }

  private static List<Row> rowsUpTo(long number) {
    return Row.sorted(
        LongStream.rangeClosed(1, number).mapToObj(MarksTest::rows).flatMap(List::stream).toList());
  }

  private static long position(Storage storage) {
    return storage.marks().stream().mapToLong(Mark::position).max().orElse(0);
  }

  /** Goes on from the stored mark, as a reader of a topic does, until the disk fails. */
  private static void consume(SimulatedDisk disk) {
    try (Storage storage = Storage.open(FOLDER, TestOptions.FOREVER.withDisk(disk))) {
      assertThat(Row.readAll(storage)).isEqualTo(rowsUpTo(position(storage)));
      for (long number = position(storage) + 1; number <= DELIVERIES; number++) {
        storage.append(delivery(number)).join();
        if (number % 3 == 0) {
          storage.flush();
        }
      }
    } catch (IOException | CompletionException _) {
      // The simulated failure.
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void marksAndRowsAgreeAfterPowerLossAtAnyOperation(long seed) throws IOException {
    SimulatedDisk healthy = new SimulatedDisk(seed);
    consume(healthy);
    for (int operation = 0; operation <= healthy.operations(); operation++) {
      int first = operation;
      SimulatedDisk disk = new SimulatedDisk(seed * 1000 + operation);
      disk.failAt(at -> at >= first);
      consume(disk);
      SimulatedDisk restarted = disk.afterPowerLoss();
      consume(restarted);
      try (Storage storage = Storage.open(FOLDER, TestOptions.FOREVER.withDisk(restarted))) {
        assertThat(Row.readAll(storage))
            .as("operation %d", operation)
            .isEqualTo(rowsUpTo(DELIVERIES));
      }
    }
  }

  @Test
  void aRepeatSucceedsWithoutBeingStored(@TempDir Path folder) throws IOException {
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      for (long number = 1; number <= 50; number++) {
        // Some of these share a sync with the first.
        Stream.of(number, number, number)
            .map(MarksTest::delivery)
            .map(storage::append)
            .toList()
            .forEach(CompletableFuture::join);
      }
    }
    try (Storage full =
        Storage.open(folder, TestOptions.FOREVER.withMinFreeDiskBytes(Long.MAX_VALUE))) {
      full.append(delivery(50)).join();
      assertThat(full.append(delivery(51))).isCompletedExceptionally();
      assertThat(Row.readAll(full)).isEqualTo(rowsUpTo(50));
    }
  }

  @Test
  void onlyExpiredMarksAreForgotten(@TempDir Path folder) throws IOException {
    Mark recent = new Mark("recent", 1, System.currentTimeMillis() + 3_600_000);
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      storage
          .append(
              new Delivery(
                  List.of(), List.of(new Mark("old", 1, 1), recent, Mark.lasting("topic", 7))))
          .join();
    }
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      assertThat(storage.marks()).containsExactly(recent, Mark.lasting("topic", 7));
    }
  }

  private static void restore(Path snapshot, Path folder) throws IOException {
    Path day =
        Files.createDirectories(
            folder
                .resolve("partitions")
                .resolve(snapshot.getFileName().toString().substring(0, 8)));
    try (Stream<Path> files = Files.list(snapshot)) {
      for (Path file : files.toList()) {
        Files.copy(file, day.resolve(file.getFileName()));
      }
    }
  }

  @Test
  void snapshotsOfOneMomentBringTheirMarks(@TempDir Path home) throws IOException {
    try (Storage storage = Storage.open(home.resolve("original"), TestOptions.FOREVER)) {
      storage.append(delivery(1)).join();
      List<Path> earlier = storage.partitions().createSnapshots(_ -> true);
      storage.append(delivery(2)).join();
      List<Path> later = storage.partitions().createSnapshots(_ -> true);
      storage.append(delivery(3)).join();

      for (Path snapshot : later) {
        restore(snapshot, home.resolve("copy"));
      }
      restore(earlier.getFirst(), home.resolve("mixed"));
      restore(later.getLast(), home.resolve("mixed"));
    }
    try (Storage copy = Storage.open(home.resolve("copy"), TestOptions.FOREVER)) {
      assertThat(copy.marks()).containsExactly(Mark.lasting("topic", 2));
      assertThat(Row.readAll(copy)).isEqualTo(rowsUpTo(2));
    }
    assertThatThrownBy(() -> Storage.open(home.resolve("mixed"), TestOptions.FOREVER))
        .hasMessageContaining("different positions of topic");
  }

  @Test
  void marksAreNotAdoptedWhileADayIsHalfCopied(@TempDir Path home) throws IOException {
    Path copy = home.resolve("copy");
    List<Path> snapshots;
    try (Storage storage = Storage.open(home.resolve("original"), TestOptions.FOREVER)) {
      storage.append(delivery(1)).join();
      snapshots = storage.partitions().createSnapshots(_ -> true);
    }
    for (Path snapshot : snapshots) {
      restore(snapshot, copy);
    }
    String name = snapshots.getLast().getFileName().toString().substring(0, 8);
    Path day = copy.resolve("partitions").resolve(name);
    List<Path> missing;
    try (Stream<Path> files = Files.list(day)) {
      missing =
          files.filter(file -> !file.getFileName().toString().startsWith("manifest")).toList();
    }
    for (Path file : missing) {
      Files.delete(file);
    }
    assertThatThrownBy(() -> Storage.open(copy, TestOptions.FOREVER))
        .hasMessageContaining("copy " + name + " again");

    for (Path file : missing) {
      Files.copy(snapshots.getLast().resolve(file.getFileName()), file);
    }
    try (Storage storage = Storage.open(copy, TestOptions.FOREVER)) {
      assertThat(position(storage)).isEqualTo(1);
      assertThat(Row.readAll(storage)).isEqualTo(rowsUpTo(1));
    }
  }

  @Test
  void bytesFromOutsideAreRefusedOrCanBeStored(@TempDir Path folder) throws IOException {
    ByteBuilder sound = new ByteBuilder();
    RowBatchCodec.write(
        List.of(
            Row.batch(
                IntStream.range(0, 6)
                    .mapToObj(n -> Row.of("{a=\"" + n % 2 + "\"}", Row.START + n, "took " + n % 4))
                    .toList())),
        sound);
    Random random = new Random(1);
    long accepted = 0;
    int refused = 0;
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      for (int round = 0; round < 3000; round++) {
        byte[] bytes = sound.toArray();
        for (int flips = 1 + random.nextInt(2); flips > 0; flips--) {
          bytes[random.nextInt(bytes.length)] =
              (byte) random.nextInt(random.nextBoolean() ? 4 : 256);
        }
        try {
          List<RowBatch> batches = RowBatchCodec.read(new ByteReader(bytes));
          // Each day is a file, and each sync takes time.
          if (round % 3 == 0
              && batches.stream()
                  .allMatch(batch -> Math.abs(batch.timeRange().min() - Row.START) < Row.DAY)) {
            var _ = storage.append(new Delivery(batches, List.of()));
            accepted += batches.stream().mapToLong(RowBatch::rows).sum();
          }
        } catch (IllegalArgumentException _) {
          refused++;
        }
      }
      storage.append(new Delivery(List.of(), List.of())).join();
      storage.flush();
      assertThat(storage.stats().days().stream().mapToLong(StorageStats.Day::rows).sum())
          .isPositive()
          .isEqualTo(accepted);
    }
    assertThat(refused).isGreaterThan(500);
    assertThat(FolderCheck.verify(folder).findings()).isEmpty();
  }
}
