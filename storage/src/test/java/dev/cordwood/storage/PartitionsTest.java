package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class PartitionsTest {
  private static final LocalDate DAY = LocalDate.of(2026, 1, 5);
  private static final Row FIRST = Row.of("{}", Row.START, "first");
  private static final Row SECOND = Row.of("{}", Row.START, "second");
  private static final Row NEXT_DAY = Row.of("{}", Row.START + Row.DAY, "next day");

  @RegisterExtension final CapturedLog log = new CapturedLog();
  @TempDir Path temp;

  private Storage open(String name) throws IOException {
    return Storage.open(temp.resolve(name), TestOptions.FOREVER);
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> files = Files.list(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(file.getFileName()));
      }
    }
  }

  /** Leaves both rows of the day in database "a", and a backup that has only the first. */
  private Path backUp() throws IOException {
    try (Storage storage = open("a")) {
      storage.append(Row.batch(FIRST, NEXT_DAY)).join();
      Path snapshot = storage.partitions().createSnapshots(DAY::equals).getFirst();
      storage.append(Row.batch(SECOND)).join();
      storage.flush();
      storage.merge();
      assertThat(storage.partitions().snapshots()).containsExactly(snapshot);
      copy(snapshot, temp.resolve("backup"));
      storage.partitions().deleteSnapshot(snapshot);
      assertThat(snapshot).doesNotExist();
    }
    return temp.resolve("backup");
  }

  @Test
  void aBackupOpensInAnEmptyFolder() throws IOException {
    copy(backUp(), temp.resolve("b/partitions/20260105"));
    for (int start = 0; start < 2; start++) {
      try (Storage storage = open("b")) {
        assertThat(Row.readAll(storage)).containsExactly(FIRST);
      }
    }
  }

  @Test
  void atStartABackupReplacesItsDayWhosePartsAreSetAside() throws IOException {
    copy(backUp(), temp.resolve("a/partitions/20260105"));
    try (Storage storage = open("a")) {
      assertThat(Row.readAll(storage)).containsExactly(FIRST, NEXT_DAY);
    }
    assertThat(temp.resolve("a/set-aside")).isNotEmptyDirectory();
  }

  @Test
  void rowsThatArriveWhileADayIsDetachedAreKept() throws IOException {
    try (Storage storage = open("a")) {
      storage.append(Row.batch(FIRST, NEXT_DAY)).join();
      storage.partitions().detach(DAY);
      assertThat(Row.readAll(storage)).containsExactly(NEXT_DAY);
      storage.append(Row.batch(SECOND)).join();
      storage.partitions().attach(DAY);
      storage.merge();
      assertThat(Row.readAll(storage)).containsExactly(FIRST, SECOND, NEXT_DAY);
    }
  }

  @Test
  void whatCannotBeDoneIsRefusedWithItsCause() throws IOException {
    Path backup = backUp();
    try (Storage storage = open("a")) {
      Partitions partitions = storage.partitions();
      copy(backup, temp.resolve("a/partitions/20260105"));
      copy(backup, temp.resolve("a/partitions/20260101"));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> partitions.attach(DAY))
          .withMessageContaining("attached already");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> partitions.detach(DAY))
          .withMessageContaining("in the way");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> partitions.detach(DAY.minusDays(1)))
          .withMessageContaining("no partition");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> partitions.attach(DAY.minusDays(1)))
          .withMessageContaining("missing");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> partitions.attach(DAY.minusDays(4)))
          .withMessageContaining("holds rows of 20260105");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> partitions.deleteSnapshot(temp.resolve("a/snapshots/../parts")));
      assertThat(Row.readAll(storage)).containsExactly(FIRST, SECOND, NEXT_DAY);
    }
  }

  @Test
  void anIncompleteOrExpiredBackupIsLeftWhereItIs() throws IOException {
    Path restored = temp.resolve("a/partitions/20260105");
    copy(backUp(), restored);
    Storage.open(
            temp.resolve("a"),
            StorageOptions.defaults().withClock(new MovableClock(Row.START + 8 * Row.DAY)))
        .close();
    Files.write(restored.resolve("2026-01-05_0000000000000001.part"), new byte[10]);
    try (Storage storage = open("a")) {
      assertThat(Row.readAll(storage)).containsExactly(FIRST, SECOND, NEXT_DAY);
    }
    assertThat(log.messages())
        .anyMatch(message -> message.contains("-retentionPeriod"))
        .anyMatch(message -> message.contains("has 10 bytes"));
  }

  @Test
  void oldSnapshotsAreDeleted() throws IOException {
    MovableClock clock = new MovableClock(Row.START);
    try (Storage storage =
        Storage.open(
            temp, TestOptions.FOREVER.withClock(clock).withSnapshotAge(Duration.ofDays(1)))) {
      storage.append(Row.batch(FIRST, NEXT_DAY)).join();
      assertThat(storage.partitions().createSnapshots(_ -> true)).hasSize(2);
      clock.set(Row.START + 2 * Row.DAY);
      List<Path> recent = storage.partitions().createSnapshots(DAY::equals);
      storage.upkeep();
      assertThat(storage.partitions().snapshots()).isEqualTo(recent);
    }
  }

  @Test
  void aPowerLossAtAnyStepOfAMoveNeitherLosesNorDoublesTheDay() throws IOException {
    Path folder = SimulatedDisk.ROOT.resolve("data");
    boolean interrupted = true;
    for (int step = 0; interrupted; step++) {
      SimulatedDisk disk = new SimulatedDisk(step);
      int first = step / 3;
      List<Row> expected = List.of(FIRST);
      try (Storage storage = Storage.open(folder, TestOptions.FOREVER.withDisk(disk))) {
        storage.append(Row.batch(FIRST)).join();
        disk.failAt(at -> at >= first);
        storage.partitions().detach(DAY);
        expected = null;
        if (storage.append(Row.batch(SECOND)).handle((_, failure) -> failure == null).join()) {
          expected = List.of(FIRST, SECOND);
        }
        storage.partitions().attach(DAY);
        interrupted = disk.operations() > first;
      } catch (IOException | IllegalArgumentException _) {
        assertThat(disk.operations()).isGreaterThan(first);
      }
      SimulatedDisk restarted = disk.afterPowerLoss();
      try (Storage storage = Storage.open(folder, TestOptions.FOREVER.withDisk(restarted))) {
        assertThat(Row.readAll(storage))
            .isIn(
                expected != null
                    ? List.of(expected)
                    : List.of(List.of(FIRST), List.of(FIRST, SECOND)));
      }
      assertThat(restarted.list(folder.resolve("partitions"))).isEmpty();
    }
  }
}
