package dev.cordwood.storage.partition;

import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.catalog.Manifest;
import dev.cordwood.storage.catalog.ManifestFiles;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;

/**
 * One day outside the database: hard links to its parts, and a manifest that lists them. It is
 * complete once it has the manifest, and can be copied anywhere.
 */
record DayFolder(DataFolder data, Path path) {
  static String nameOf(int day) {
    return LocalDate.ofEpochDay(day).format(DateTimeFormatter.BASIC_ISO_DATE);
  }

  static Optional<Integer> dayOf(String name) {
    try {
      return Optional.of((int) LocalDate.parse(name, DateTimeFormatter.BASIC_ISO_DATE).toEpochDay())
          .filter(day -> nameOf(day).equals(name));
    } catch (DateTimeParseException _) {
      return Optional.empty();
    }
  }

  ManifestFiles manifest() {
    return new ManifestFiles(data.disk(), path);
  }

  /** Fills the folder, all but the last step of {@link ManifestFiles#publishStaged}. */
  void stage(List<PartInfo> parts, List<Mark> marks) throws IOException {
    data.create(path);
    // The staged manifest comes first: it marks the links after it as ours to clear away.
    manifest().stage(Manifest.EMPTY.withParts(parts).withMarks(marks));
    data.disk().sync(path);
    for (PartInfo part : parts) {
      data.disk().link(data.pathOf(part), path.resolve(part.fileName()));
    }
    data.disk().sync(path);
  }

  /** Removes the folder, and makes sure that it stays removed. */
  void remove() throws IOException {
    if (!data.disk().exists(path)) {
      return;
    }
    // Manifests sort after parts, so a folder that is half removed is still known to be ours.
    for (String name : data.disk().list(path)) {
      if (!PartInfo.isFileName(name)) {
        data.disk().sync(path);
      }
      data.disk().delete(path.resolve(name));
    }
    data.disk().delete(path);
    data.disk().sync(path.resolve("..").normalize());
  }
}
