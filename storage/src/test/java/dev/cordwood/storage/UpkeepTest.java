package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What storage does without being asked. */
@Timeout(60)
class UpkeepTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("data");

  @RegisterExtension final CapturedLog log = new CapturedLog();
  private final SimulatedDisk disk = new SimulatedDisk(1);
  private final StorageOptions options = TestOptions.FOREVER.withDisk(disk);

  private List<String> files(String folder) {
    return disk.list(FOLDER.resolve(folder));
  }

  private static void await(Storage storage, BooleanSupplier condition)
      throws InterruptedException {
    while (!condition.getAsBoolean()) {
      storage.upkeep();
      Thread.sleep(5);
    }
  }

  @Test
  void anOldMemtableBecomesAPartAndItsLogGoes() throws IOException, InterruptedException {
    try (Storage storage = Storage.open(FOLDER, options.withMemtableAge(Duration.ofMillis(1)))) {
      storage.append(Row.batch(Row.of("{}", Row.START, "m"))).join();
      await(storage, () -> files("wal").isEmpty());
      assertThat(files("parts")).containsExactly("2026-01-05_0000000000000001.part");
    }
  }

  @Test
  void smallPartsAreMergedInTheBackground() throws IOException, InterruptedException {
    try (Storage storage = Storage.open(FOLDER, options)) {
      for (int i = 0; i < 8; i++) {
        storage.append(Row.batch(Row.of("{}", Row.START, "m" + i))).join();
        storage.flush();
      }
      await(storage, () -> files("parts").size() == 1);
      assertThat(Row.readAll(storage)).hasSize(8);
    }
  }

  @Test
  void whileFlushesFailMemoryStaysBoundedAndWritingResumesAfterwards()
      throws IOException, InterruptedException {
    List<Row> acknowledged = new ArrayList<>();
    try (Storage storage = Storage.open(FOLDER, options.withMemtableBytes(10_000))) {
      disk.delete(FOLDER.resolve("parts"));
      assertThatThrownBy(
              () -> {
                while (acknowledged.size() < 100) {
                  Row row = Row.of("{}", Row.START, acknowledged.size() + "x".repeat(1000));
                  storage.append(Row.batch(row)).join();
                  acknowledged.add(row);
                }
              })
          .hasMessageContaining("cannot be flushed");
      assertThat(Row.readAll(storage)).isEqualTo(acknowledged);

      disk.createFolder(FOLDER.resolve("parts"));
      await(storage, () -> log.messages().contains("flushing works again"));
      acknowledged.add(Row.of("{}", Row.START, "later"));
      storage.append(Row.batch(acknowledged.getLast())).join();
      assertThat(Row.readAll(storage)).isEqualTo(acknowledged);
    }
  }

  /** A folder in the place of the first file fails its write, and of the second the rename. */
  @ParameterizedTest
  @ValueSource(strings = {"manifest.next", "manifest"})
  void whileTheManifestCannotChangeRetriesDoNotFillTheDisk(String blocked, @TempDir Path folder)
      throws IOException {
    Row row = Row.of("{}", Row.START, "m");
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      Files.deleteIfExists(folder.resolve(blocked));
      Files.createDirectory(folder.resolve(blocked));
      storage.append(Row.batch(row)).join();
      for (int attempt = 0; attempt < 4; attempt++) {
        assertThatThrownBy(storage::flush).isInstanceOf(IOException.class);
      }
      assertThat(folder.resolve("parts").toFile().list()).hasSizeLessThanOrEqualTo(1);

      Files.delete(folder.resolve(blocked));
      storage.flush();
      assertThat(folder.resolve("parts").toFile().list()).hasSize(1);
    }
    try (Storage storage = Storage.open(folder, TestOptions.FOREVER)) {
      assertThat(Row.readAll(storage)).containsExactly(row);
    }
  }
}
