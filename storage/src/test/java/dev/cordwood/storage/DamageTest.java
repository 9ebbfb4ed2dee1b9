package dev.cordwood.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.token.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A folder with three blocks in a part of one day, and two batches in the log for the next. */
class DamageTest {
  private static final Path FOLDER = SimulatedDisk.ROOT.resolve("data");
  private static final Path PART = FOLDER.resolve("parts/2026-01-05_0000000000000001.part");
  private static final Path SEGMENT = FOLDER.resolve("wal/0000000000000002.wal");
  private static final TimeRange FIRST_DAY = new TimeRange(Row.START, Row.START + Row.DAY - 1);
  private static final TimeRange SECOND_DAY =
      new TimeRange(Row.START + Row.DAY, Row.START + 2 * Row.DAY - 1);
  private static final StreamSelector ANY_APP =
      new StreamSelector(
          List.of(List.of(new StreamSelector.Condition("app", value -> value.length > 0))));

  @RegisterExtension final CapturedLog log = new CapturedLog();
  private final List<Row> flushed = rows(Row.START, 12);
  private final List<Row> logged = rows(Row.START + Row.DAY, 4);
  private SimulatedDisk sound;

  private static List<Row> rows(long start, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Row(
                    Tenant.DEFAULT,
                    "{app=\"a" + i / 4 + "\"}",
                    start + i,
                    Map.of("_msg", "order " + (10_000 + i), "n", "" + i)))
        .toList();
  }

  private static StorageOptions options(SimulatedDisk disk) {
    return TestOptions.FOREVER.withDisk(disk).withBlockRows(4);
  }

  @BeforeEach
  void write() throws IOException {
    SimulatedDisk disk = new SimulatedDisk(1);
    try (Storage storage = Storage.open(FOLDER, options(disk))) {
      storage.append(Row.batch(flushed)).join();
      storage.flush();
      storage.append(Row.batch(logged.subList(0, 2))).join();
      storage.append(Row.batch(logged.subList(2, 4))).join();
      storage.upkeep();
      sound = disk.copy();
    }
  }

  private SimulatedDisk flipped(Path file, int at) throws IOException {
    SimulatedDisk disk = sound.copy();
    byte[] bytes = disk.readAll(file);
    bytes[at] ^= (byte) (1 << (at % 8));
    disk.overwrite(file, bytes);
    return disk;
  }

  private SimulatedDisk cut(Path file, int length) throws IOException {
    SimulatedDisk disk = sound.copy();
    disk.overwrite(file, Arrays.copyOf(disk.readAll(file), length));
    return disk;
  }

  /** Reads as a selective query would, through postings and token filters. */
  private static List<Row> query(Storage storage, TimeRange range) {
    Tokens order = Tokens.of(Row.slice("order").toArray(), true, true, false);
    try (Snapshot snapshot = storage.snapshot()) {
      return Row.sorted(
          snapshot.blocks(Tenant.DEFAULT, range, ANY_APP).stream()
              .filter(block -> block.mayContain(Fields.MESSAGE, order))
              .flatMap(block -> Row.read(block).stream())
              .toList());
    }
  }

  /** Whether the answer is right; if it is not, the failure names the file. */
  private static boolean answers(
      Storage storage, TimeRange range, List<Row> expected, Path damaged) {
    try {
      assertThat(query(storage, range)).isEqualTo(expected);
      return true;
    } catch (DamagedFileException e) {
      assertThat(e).hasMessageStartingWith(damaged.toString());
      return false;
    }
  }

  private record Repaired(FolderCheck check, List<Row> rows) {}

  private static Repaired repair(SimulatedDisk disk) throws IOException {
    FolderCheck check = FolderCheck.run(FOLDER, options(disk), true);
    assertThat(FolderCheck.run(FOLDER, options(disk), false).findings()).isEmpty();
    try (Storage storage = Storage.open(FOLDER, options(disk))) {
      List<Row> rows = Row.readAll(storage);
      assertThat(check.intactRows()).isEqualTo(rows.size());
      return new Repaired(check, rows);
    }
  }

  private void assertPartDamageIsContained(SimulatedDisk disk, int mostLost) throws IOException {
    assertThat(FolderCheck.run(FOLDER, options(disk), false).findings())
        .singleElement()
        .extracting(FolderCheck.Finding::file)
        .isEqualTo(PART);
    try (Storage storage = Storage.open(FOLDER, options(disk))) {
      assertThat(answers(storage, FIRST_DAY, flushed, PART) && mostLost == flushed.size())
          .isFalse();
      assertThat(query(storage, SECOND_DAY)).isEqualTo(logged);
    }
    Repaired repaired = repair(disk);
    List<Row> lost = new ArrayList<>(flushed);
    lost.removeAll(repaired.rows);
    assertThat(repaired.rows)
        .containsAll(logged)
        .hasSize(flushed.size() + logged.size() - lost.size());
    assertThat(lost).hasSizeLessThanOrEqualTo(mostLost);
    List<String> reported = repaired.check.findings().getFirst().lost();
    assertThat(reported.isEmpty() ? "0 of" : reported.getFirst()).startsWith(lost.size() + " of");
  }

  @Test
  void aFlippedBitAnywhereInAPartCostsAtMostOneBlock() throws IOException {
    for (int at = 0; at < sound.readAll(PART).length; at++) {
      assertPartDamageIsContained(flipped(PART, at), 4);
    }
  }

  @Test
  void aPartCutAnywhereKeepsTheBlocksBeforeTheCut() throws IOException {
    int length = sound.readAll(PART).length;
    for (int kept = 0; kept < length; kept += 7) {
      assertPartDamageIsContained(cut(PART, kept), flushed.size());
    }
    assertThat(repair(cut(PART, length - 1)).rows).containsAll(flushed);
    assertThat(repair(cut(PART, length / 2)).rows).containsAll(flushed.subList(0, 4));
  }

  @Test
  void aMissingPartIsNamed() throws IOException {
    sound.delete(PART);
    assertPartDamageIsContained(sound, flushed.size());
  }

  @Test
  void aFlippedBitAnywhereInTheLogCostsAtMostOneBatchAndIsNeverForgotten() throws IOException {
    int losses = 0;
    for (int at = 0; at < sound.readAll(SEGMENT).length; at++) {
      SimulatedDisk disk = flipped(SEGMENT, at);
      boolean whole = FolderCheck.run(FOLDER, options(disk), false).findings().isEmpty();
      for (int restart = 0; restart < 2; restart++) {
        try (Storage storage = Storage.open(FOLDER, options(disk))) {
          assertThat(query(storage, FIRST_DAY)).isEqualTo(flushed);
          assertThat(answers(storage, SECOND_DAY, logged, SEGMENT)).isEqualTo(whole);
        }
      }
      assertThat(repair(disk).rows).hasSize(flushed.size() + (whole ? 4 : 2));
      assertThat(disk.exists(FOLDER.resolve("set-aside").resolve(SEGMENT.getFileName())))
          .isEqualTo(!whole);
      losses += whole ? 0 : 1;
    }
    assertThat(losses).isPositive();
  }

  @Test
  void aLogSegmentThatIsCutOrMissingBeforeALaterOneIsALoss() throws IOException {
    try (Storage storage = Storage.open(FOLDER, options(sound))) {
      storage.append(Row.batch(rows(Row.START + 2 * Row.DAY, 1))).join();
      sound = sound.copy();
    }
    SimulatedDisk missing = sound.copy();
    missing.delete(SEGMENT);
    for (SimulatedDisk disk : List.of(cut(SEGMENT, 100), missing)) {
      try (Storage storage = Storage.open(FOLDER, options(disk))) {
        assertThatThrownBy(() -> query(storage, SECOND_DAY))
            .isInstanceOf(DamagedFileException.class);
      }
      assertThat(repair(disk).rows).hasSize(flushed.size() + 1);
    }
  }

  @Test
  void damageToOneManifestLosesNothingAndHealsAtStart() throws IOException {
    for (Path file : List.of(FOLDER.resolve("manifest"), FOLDER.resolve("manifest.copy"))) {
      for (int at = 0; at < sound.readAll(file).length; at++) {
        for (SimulatedDisk disk : List.of(flipped(file, at), cut(file, at))) {
          assertThat(FolderCheck.run(FOLDER, options(disk), false).findings())
              .extracting(FolderCheck.Finding::file)
              .containsExactly(file);
          assertWhole(disk);
        }
      }
    }
  }

  private void assertWhole(SimulatedDisk disk) throws IOException {
    try (Storage storage = Storage.open(FOLDER, options(disk))) {
      assertThat(query(storage, FIRST_DAY)).isEqualTo(flushed);
      assertThat(query(storage, SECOND_DAY)).isEqualTo(logged);
    }
    assertThat(FolderCheck.run(FOLDER, options(disk), false).findings()).isEmpty();
  }

  @Test
  void withBothManifestsGoneThePartsTellWhichOfThemCount() throws IOException {
    byte[] beforeRewrite = sound.readAll(PART);
    Row extra = Row.of("{}", Row.START, "deleted");
    SimulatedDisk disk;
    try (Storage storage = Storage.open(FOLDER, options(sound))) {
      storage.append(Row.batch(extra)).join();
      storage.flush();
      storage.merge();
      disk = sound.copy();
    }
    // As if a crash had left an input of the merge behind.
    disk.create(PART).close();
    disk.overwrite(PART, beforeRewrite);
    disk.delete(FOLDER.resolve("manifest"));
    disk.overwrite(FOLDER.resolve("manifest.copy"), new byte[3]);
    try (Storage storage = Storage.open(FOLDER, options(disk))) {
      assertThat(Row.readAll(storage))
          .hasSize(flushed.size() + logged.size() + 1)
          .containsAll(flushed)
          .containsAll(logged);
    }
    assertThat(log.messages()).anyMatch(message -> message.contains("rebuilt"));
  }

  @Test
  void ingestionMergesAndPartialReadsGoOnBesideADamagedPart() throws IOException {
    try (Storage storage = Storage.open(FOLDER, options(cut(PART, 100)))) {
      for (Row row : rows(Row.START + 100, 3)) {
        storage.append(Row.batch(row)).join();
        storage.flush();
      }
      storage.merge();
      List<DamagedFileException> skipped = new ArrayList<>();
      try (Snapshot snapshot = storage.snapshot()) {
        assertThat(snapshot.blocks(Tenant.DEFAULT, FIRST_DAY, StreamSelector.ALL, skipped::add))
            .map(Block::rows)
            .containsExactly(3);
      }
      assertThat(skipped).map(DamagedFileException::file).containsExactly(PART);
    }
  }
}
