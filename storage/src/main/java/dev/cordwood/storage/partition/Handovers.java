package dev.cordwood.storage.partition;

import static java.lang.System.Logger.Level.INFO;
import static java.lang.System.Logger.Level.WARNING;

import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.catalog.Manifest;
import dev.cordwood.storage.catalog.Manifest.Handover;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartReader;
import dev.cordwood.storage.retention.Retention;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves days between the database and their folders under {@code partitions}. One change of the
 * manifest decides each move and notes what is left to do, so a crash neither loses nor doubles a
 * day. A request that cannot be met throws {@link IllegalArgumentException} and changes nothing.
 */
public final class Handovers {
  private static final System.Logger LOG = System.getLogger(Handovers.class.getName());

  private final Catalog catalog;
  private final DataFolder data;
  private final Retention retention;

  public Handovers(Catalog catalog, Retention retention) {
    this.catalog = catalog;
    this.data = catalog.folder();
    this.retention = retention;
  }

  private DayFolder folderOf(int day) {
    return new DayFolder(data, data.partitions().resolve(DayFolder.nameOf(day)));
  }

  private List<PartInfo> partsOf(int day) {
    return catalog.parts().stream().filter(part -> part.day() == day).toList();
  }

  /**
   * Attaches each day that has a folder, in place of the live one: that is how a backup returns.
   */
  public void attachAtStart() throws IOException {
    finishPending();
    adoptMarks();
    for (String name : data.disk().list(data.partitions())) {
      Optional<Integer> day = DayFolder.dayOf(name);
      try {
        if (day.isPresent() && !clearAbandoned(folderOf(day.get()))) {
          attachInPlaceOf(day.get(), isDetached(day.get()) ? List.of() : partsOf(day.get()));
        }
      } catch (IllegalArgumentException | IOException e) {
        LOG.log(
            WARNING, "cannot attach " + data.partitions().resolve(name) + ": " + e.getMessage());
      }
    }
  }

  /** Snapshots say how far each source had got, so a restored database goes on from there. */
  private void adoptMarks() throws IOException {
    Map<String, Mark> adopted = new TreeMap<>();
    Set<String> known =
        catalog.manifest().marks().stream().map(Mark::source).collect(Collectors.toSet());
    for (String name : data.disk().list(data.partitions())) {
      Manifest listed =
          DayFolder.dayOf(name).isEmpty() ? null : readable(data.partitions().resolve(name));
      for (Mark mark : listed == null ? List.<Mark>of() : listed.marks()) {
        if (!known.contains(mark.source())
            && !adopted.computeIfAbsent(mark.source(), _ -> mark).equals(mark)) {
          throw new IOException(
              "the snapshots in %s were taken at different positions of %s, so rows would be lost or doubled; restore snapshots that one request made, and attach older days afterwards"
                  .formatted(data.partitions(), mark.source()));
        }
      }
    }
    if (!adopted.isEmpty()) {
      requireAttachable();
      catalog.change(
          manifest ->
              manifest.withMarks(
                  Stream.concat(manifest.marks().stream(), adopted.values().stream()).toList()));
    }
  }

  /** With the marks of a day that is left out, its rows would never be read from their source. */
  private void requireAttachable() throws IOException {
    for (String name : data.disk().list(data.partitions())) {
      Integer day = DayFolder.dayOf(name).orElse(null);
      if (day != null && day >= retention.firstKeptDay() && !isDetached(day)) {
        try {
          var _ = verifiedParts(day, folderOf(day));
        } catch (IllegalArgumentException | IOException e) {
          throw new IOException(
              "cannot go on from the snapshots in %s: %s; copy %s again, or remove it to do without its rows"
                  .formatted(data.partitions(), e.getMessage(), name),
              e);
        }
      }
    }
  }

  private @Nullable Manifest readable(Path folder) {
    try {
      return new DayFolder(data, folder).manifest().read();
    } catch (IOException _) {
      // Attaching it fails too, and says why.
      return null;
    }
  }

  public void detach(int day) throws IOException {
    catalog.exclusively(
        () -> {
          finishPending();
          List<PartInfo> parts = partsOf(day);
          DayFolder folder = folderOf(day);
          if (parts.isEmpty()) {
            throw new IllegalArgumentException("there is no partition " + DayFolder.nameOf(day));
          }
          // A change that seemed to fail may be on the disk; a staged folder must outlast it.
          catalog.change(manifest -> manifest);
          if (data.disk().exists(folder.path()) && !clearAbandoned(folder)) {
            throw new IllegalArgumentException(
                folder.path() + " is in the way; attach or move it first");
          }
          folder.stage(
              parts.stream().filter(part -> data.disk().exists(data.pathOf(part))).toList(),
              List.of());
          catalog.change(
              manifest ->
                  manifest
                      .withParts(without(manifest, parts))
                      .withHandover(day, Handover.DETACHING));
          finishPending();
        });
  }

  /** Removes the folder if it is empty, or what a detach left before it was decided. */
  private boolean clearAbandoned(DayFolder folder) throws IOException {
    boolean abandoned =
        data.disk().list(folder.path()).isEmpty()
            || (folder.manifest().isStaged() && !folder.manifest().exist());
    if (abandoned) {
      folder.remove();
    }
    return abandoned;
  }

  public void attach(int day) throws IOException {
    catalog.exclusively(
        () -> {
          finishPending();
          if (!isDetached(day) && !partsOf(day).isEmpty()) {
            throw new IllegalArgumentException(
                "partition " + DayFolder.nameOf(day) + " is attached already");
          }
          attachInPlaceOf(day, List.of());
        });
  }

  private boolean isDetached(int day) {
    return catalog.manifest().handovers().get(day) == Handover.DETACHED;
  }

  private void attachInPlaceOf(int day, List<PartInfo> replaced) throws IOException {
    DayFolder folder = folderOf(day);
    List<PartInfo> arriving = new ArrayList<>();
    for (PartInfo part : verifiedParts(day, folder)) {
      arriving.add(part.attachedAs(catalog.newPartId()));
      data.disk().link(folder.path().resolve(part.fileName()), data.pathOf(arriving.getLast()));
    }
    for (PartInfo part : replaced) {
      data.keepAside(data.pathOf(part));
    }
    catalog.change(
        manifest ->
            manifest
                .withParts(
                    Stream.concat(arriving.stream(), without(manifest, replaced).stream()).toList())
                .withHandover(day, Handover.ATTACHING));
    LOG.log(
        INFO,
        "attached "
            + folder.path()
            + (replaced.isEmpty() ? "" : "; the day's former parts are in " + data.setAside()));
    finishPending();
  }

  private List<PartInfo> verifiedParts(int day, DayFolder folder) throws IOException {
    if (day < retention.firstKeptDay()) {
      throw new IllegalArgumentException(
          "partition "
              + DayFolder.nameOf(day)
              + " is older than -retentionPeriod, which would delete it at once");
    }
    if (folder.manifest().version() > FileKind.VERSION) {
      throw new IllegalArgumentException(
          folder.path() + " has a newer format; run a newer Cordwood");
    }
    Manifest listed = folder.manifest().read();
    if (listed == null) {
      throw new IllegalArgumentException(folder.manifest().path() + " is missing or damaged");
    }
    for (PartInfo part : listed.parts()) {
      if (part.day() != day) {
        throw new IllegalArgumentException(
            folder.path() + " holds rows of " + DayFolder.nameOf(part.day()));
      }
      try {
        PartReader.open(data.disk(), folder.path(), part).close();
      } catch (DamagedFileException e) {
        throw new IllegalArgumentException(e.getMessage(), e);
      }
    }
    return listed.parts();
  }

  private static List<PartInfo> without(Manifest manifest, List<PartInfo> going) {
    return manifest.parts().stream().filter(part -> !going.contains(part)).toList();
  }

  private void finishPending() throws IOException {
    for (Map.Entry<Integer, Handover> pending : catalog.manifest().handovers().entrySet()) {
      int day = pending.getKey();
      DayFolder folder = folderOf(day);
      switch (pending.getValue()) {
        case DETACHING -> {
          if (folder.manifest().isStaged()) {
            folder.manifest().publishStaged();
          }
          catalog.change(manifest -> manifest.withHandover(day, Handover.DETACHED));
        }
        case ATTACHING -> {
          folder.remove();
          catalog.change(manifest -> manifest.withHandover(day, null));
        }
        case DETACHED -> {}
      }
    }
  }
}
