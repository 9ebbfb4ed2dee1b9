package dev.cordwood.storage.partition;

import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.CatalogSnapshot;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.catalog.LivePart;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Copies of days for backups, made of hard links. Each is named after its day and its birth. */
public final class DaySnapshots {
  private static final Pattern NAME = Pattern.compile("\\d{8}-(\\d{1,18})");

  private final Catalog catalog;
  private final DataFolder data;
  private final Clock clock;

  public DaySnapshots(Catalog catalog, Clock clock) {
    this.catalog = catalog;
    this.data = catalog.folder();
    this.clock = clock;
  }

  /** One snapshot for each of the days that has parts, all of the same moment. */
  public synchronized List<Path> create(IntPredicate days) throws IOException {
    List<DayFolder> made = new ArrayList<>();
    try (CatalogSnapshot held = catalog.snapshotOfParts()) {
      List<PartInfo> parts =
          held.parts().stream().map(LivePart::info).filter(part -> days.test(part.day())).toList();
      for (Map.Entry<Integer, List<PartInfo>> day : PartInfo.byDay(parts).entrySet()) {
        made.add(new DayFolder(data, freePath(day.getKey())));
        made.getLast()
            .stage(day.getValue(), held.marks().stream().filter(Mark::isLasting).toList());
        made.getLast().manifest().publishStaged();
      }
    } catch (IOException e) {
      for (DayFolder folder : made) {
        folder.remove();
      }
      throw e;
    }
    return made.stream().map(DayFolder::path).toList();
  }

  private Path freePath(int day) {
    for (long millis = clock.millis(); ; millis++) {
      Path path = root().resolve(DayFolder.nameOf(day) + "-" + millis);
      if (!data.disk().exists(path)) {
        return path;
      }
    }
  }

  private Path root() {
    return data.snapshots().toAbsolutePath().normalize();
  }

  public synchronized List<Path> list() throws IOException {
    return folders().stream()
        .filter(folder -> folder.manifest().exist())
        .map(DayFolder::path)
        .toList();
  }

  private List<DayFolder> folders() throws IOException {
    return data.disk().list(root()).stream()
        .filter(name -> NAME.matcher(name).matches())
        .map(name -> new DayFolder(data, root().resolve(name)))
        .toList();
  }

  /** Deletes a snapshot, and nothing that {@link #list} would not give. */
  public synchronized void delete(Path snapshot) throws IOException {
    Path path = snapshot.toAbsolutePath().normalize();
    if (!list().contains(path)) {
      throw new IllegalArgumentException(snapshot + " is not one of the snapshots in " + root());
    }
    new DayFolder(data, path).remove();
  }

  /** Deletes the snapshots of more than this age, and what a crash left of unfinished ones. */
  public synchronized List<Path> deleteOlderThan(Duration age) throws IOException {
    List<Path> deleted = new ArrayList<>();
    for (DayFolder folder : folders()) {
      Matcher name = NAME.matcher(String.valueOf(folder.path().getFileName()));
      boolean stale =
          name.matches()
              && Duration.between(
                          Instant.ofEpochMilli(Long.parseLong(name.group(1))), clock.instant())
                      .compareTo(age)
                  > 0;
      if (stale || !folder.manifest().exist()) {
        folder.remove();
        deleted.add(folder.path());
      }
    }
    return deleted;
  }
}
