package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FullDiskTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("data");

  @RegisterExtension final CapturedLog log = new CapturedLog();
  private final SimulatedDisk disk = new SimulatedDisk(1);
  private final StorageOptions options = TestOptions.FOREVER.withDisk(disk).withMinFreeDiskBytes(0);

  private static Row row(int number) {
    return Row.of("{}", Row.START + number, "row " + number);
  }

  @Test
  void belowTheReserveWritesAreRefusedUntilThereIsRoom() throws IOException {
    try (Storage storage = Storage.open(FOLDER, options.withMinFreeDiskBytes(100_000))) {
      storage.append(Row.batch(row(0))).join();
      disk.setCapacity(disk.usedBytes() + 99_999);
      assertThatThrownBy(() -> storage.append(Row.batch(row(1))).join())
          .hasMessageContaining("read-only")
          .hasMessageContaining("99999");
      assertThat(storage.stats().readOnly()).isTrue();
      storage.flush();
      assertThat(Row.readAll(storage)).containsExactly(row(0));

      disk.setCapacity(1_000_000);
      storage.append(Row.batch(row(1))).join();
      assertThat(storage.stats().readOnly()).isFalse();
    }
  }

  @Test
  void aMergeDoesNotStartWithoutRoomToFinish() throws IOException {
    try (Storage storage = Storage.open(FOLDER, options)) {
      for (int i = 0; i < 2; i++) {
        storage.append(Row.batch(row(i))).join();
        storage.flush();
      }
      disk.setCapacity(disk.usedBytes() + 100);
      disk.failAt(_ -> false);
      assertThatThrownBy(storage::merge).hasMessageContaining("the disk lacks");
      assertThat(disk.operations()).isZero();
    }
  }

  @Test
  void runningOutOfSpaceAtAnyByteLosesNothingAndTheFullDiskStillOpens() throws IOException {
    Storage.open(FOLDER, options).close();
    for (int room = 0; room < 3000; room += 23) {
      SimulatedDisk small = disk.copy();
      small.setCapacity(small.usedBytes() + room);
      List<Row> acknowledged = new ArrayList<>();
      for (int life = 0; life < 2; life++) {
        writeWhatFits(small, acknowledged);
      }
      small.setCapacity(1_000_000);
      try (Storage storage = Storage.open(FOLDER, options.withDisk(small))) {
        assertThat(Row.readAll(storage)).isEqualTo(acknowledged);
      }
    }
  }

  private void writeWhatFits(SimulatedDisk small, List<Row> acknowledged) throws IOException {
    Storage storage = Storage.open(FOLDER, options.withDisk(small));
    try (storage) {
      assertThat(Row.readAll(storage)).isEqualTo(acknowledged);
      for (int i = 0; i < 8; i++) {
        try {
          storage.append(Row.batch(row(acknowledged.size()))).join();
          acknowledged.add(row(acknowledged.size()));
          if (i % 2 == 1) {
            storage.flush();
            storage.merge();
          }
        } catch (CompletionException | IOException e) {
          assertThat(e).hasMessageMatching(".*(No space left|the disk lacks).*");
        }
      }
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("No space left");
    }
  }

  @Test
  void aPartThatLeavesNoRoomForItsManifestGivesTheRoomBack() throws IOException {
    for (int room = 0; room < 1000; room += 23) {
      SimulatedDisk small = disk.copy();
      try (Storage storage = Storage.open(FOLDER, options.withDisk(small))) {
        storage.append(Row.batch(row(0))).join();
        small.setCapacity(small.usedBytes() + room);
        try {
          storage.flush();
        } catch (IOException _) {
          assertThat(small.list(FOLDER.resolve("parts"))).isEmpty();
        }
        small.setCapacity(1_000_000);
      }
    }
  }

  @Test
  void retentionCanFreeADiskThatIsCompletelyFull() throws IOException {
    MovableClock clock = new MovableClock(Row.START);
    try (Storage storage =
        Storage.open(FOLDER, options.withClock(clock).withRetention(Duration.ofDays(1)))) {
      storage.append(Row.batch(row(0))).join();
      storage.flush();
      disk.setCapacity(disk.usedBytes());
      clock.set(Row.START + 2 * Row.DAY);
      storage.upkeep();
      assertThat(disk.list(FOLDER.resolve("parts"))).isEmpty();
    }
  }
}
