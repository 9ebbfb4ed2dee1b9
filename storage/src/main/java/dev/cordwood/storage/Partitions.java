package dev.cordwood.storage;

import dev.cordwood.storage.partition.DaySnapshots;
import dev.cordwood.storage.partition.Handovers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Predicate;

/**
 * Backing up, restoring and moving whole UTC days. A request that cannot be met throws {@link
 * IllegalArgumentException} with a message for an operator, and changes nothing.
 */
public final class Partitions {
  private final Storage storage;
  private final Handovers handovers;
  private final DaySnapshots snapshots;

  Partitions(Storage storage, Handovers handovers, DaySnapshots snapshots) {
    this.storage = storage;
    this.handovers = handovers;
    this.snapshots = snapshots;
  }

  /**
   * Moves a day's rows to {@code partitions/YYYYMMDD}, where they may be copied or deleted. Later
   * rows of the day are stored as usual. A folder that stays is attached again at the next start.
   */
  public void detach(LocalDate day) throws IOException {
    storage.flush();
    handovers.detach(Math.toIntExact(day.toEpochDay()));
  }

  /**
   * Takes in {@code partitions/YYYYMMDD}: a detached day, or a copy of a snapshot from any
   * Cordwood. The day must have been detached, or have no rows.
   */
  public void attach(LocalDate day) throws IOException {
    storage.flush();
    handovers.attach(Math.toIntExact(day.toEpochDay()));
  }

  /** For each chosen day, makes a folder with all its acknowledged rows that never changes. */
  public List<Path> createSnapshots(Predicate<LocalDate> days) throws IOException {
    storage.flush();
    return snapshots.create(day -> days.test(LocalDate.ofEpochDay(day)));
  }

  public List<Path> snapshots() throws IOException {
    return snapshots.list();
  }

  public void deleteSnapshot(Path snapshot) throws IOException {
    snapshots.delete(snapshot);
  }

  /** Returns the snapshots that it deleted. */
  public List<Path> deleteSnapshotsOlderThan(Duration age) throws IOException {
    return snapshots.deleteOlderThan(age);
  }
}
