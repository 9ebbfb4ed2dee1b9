package dev.cordwood.storage.catalog;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.WARNING;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartReader;
import dev.cordwood.storage.wal.LogReplay;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds the manifest that is in force at start, and sweeps away what a crash left behind. */
final class Recovery {
  private static final System.Logger LOG = System.getLogger(Recovery.class.getName());

  private Recovery() {}

  static Manifest recover(DataFolder folder) throws IOException {
    Disk disk = folder.disk();
    // A killed process may have renamed the manifest without syncing; nothing can go until it
    // lasts.
    disk.sync(folder.root());
    ManifestFiles files = folder.manifest();
    Manifest manifest = files.read();
    if (manifest != null) {
      files
          .damaged()
          .forEach(
              file ->
                  LOG.log(WARNING, file + " is damaged; its twin is used, and nothing is lost"));
      files.align(manifest);
    } else {
      boolean fresh = !files.exist() && disk.list(folder.parts()).isEmpty();
      manifest = fresh ? Manifest.EMPTY : rebuild(folder);
      files.write(manifest);
    }
    folder.create(folder.log());
    folder.create(folder.parts());
    disk.sync(folder.log());
    Set<String> live =
        manifest.parts().stream().map(PartInfo::fileName).collect(Collectors.toSet());
    for (String name : disk.list(folder.parts())) {
      if (PartInfo.isFileName(name) && !live.contains(name)) {
        disk.delete(folder.parts().resolve(name));
      }
    }
    return manifest;
  }

  /** Makes a manifest from the parts' own footers. It deletes nothing that it leaves out. */
  private static Manifest rebuild(DataFolder folder) throws IOException {
    List<PartInfo> found = new ArrayList<>();
    long lastId = 0;
    for (String name : folder.disk().list(folder.parts())) {
      if (PartInfo.isFileName(name)) {
        found.add(describe(folder, name));
        lastId = Math.max(lastId, found.getLast().id());
      }
    }
    List<PartInfo> live = new ArrayList<>();
    for (PartInfo part : found) {
      if (found.stream().anyMatch(other -> other.wasMadeFrom(part))) {
        folder.keepAside(folder.pathOf(part));
      } else {
        live.add(part);
      }
    }
    live.sort(
        Comparator.comparingLong((PartInfo part) -> part.origin().first())
            .thenComparingLong(PartInfo::id));
    long covered = live.stream().mapToLong(part -> part.origin().last()).max().orElse(0);
    // Batches before the log's start whose days have been dropped since are no loss.
    covered = Math.max(covered, LogReplay.start(folder.disk(), folder.log()));
    LOG.log(
        ERROR,
        folder.manifest().path()
            + " and its copy are damaged or missing; rebuilt them from the "
            + live.size()
            + " parts that are there");
    return Manifest.EMPTY
        .withParts(live)
        .withProgress(covered, lastId + 1)
        .withNote(Manifest.REBUILT, "marks and notes were lost");
  }

  private static PartInfo describe(DataFolder folder, String name) {
    Path file = folder.parts().resolve(name);
    try {
      return PartReader.describe(folder.disk(), file);
    } catch (DamagedFileException _) {
      // It stays listed, so that queries of its day fail instead of missing its rows.
      return PartInfo.unknown(name);
    }
  }
}
