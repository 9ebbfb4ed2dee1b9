package dev.cordwood.storage.catalog;

import static java.lang.System.Logger.Level.WARNING;

import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.nio.file.Path;

/** Where the files of one database are. */
public record DataFolder(Disk disk, Path root) {
  /** Locked while a process uses the folder. It is made first, so it also marks the folder ours. */
  public static final String LOCK = "cordwood.lock";

  private static final System.Logger LOG = System.getLogger(DataFolder.class.getName());

  public ManifestFiles manifest() {
    return new ManifestFiles(disk, root);
  }

  public Path log() {
    return root.resolve("wal");
  }

  public Path parts() {
    return root.resolve("parts");
  }

  public Path pathOf(PartInfo part) {
    return parts().resolve(part.fileName());
  }

  /** Days that are detached, or were put there to be attached. */
  public Path partitions() {
    return root.resolve("partitions");
  }

  public Path snapshots() {
    return root.resolve("snapshots");
  }

  /** Files that the database no longer uses, but that only an operator may delete. */
  public Path setAside() {
    return root.resolve("set-aside");
  }

  /** Creates a folder and any missing parents, durably. */
  public void create(Path folder) throws IOException {
    Path parent = folder.toAbsolutePath().getParent();
    if (parent != null && !disk.exists(folder)) {
      create(parent);
      disk.createFolder(folder);
      disk.sync(parent);
    }
  }

  /** Gives a file a second name under {@link #setAside}, so that it outlasts its deletion. */
  public void keepAside(Path file) throws IOException {
    Path kept = setAside().resolve(file.getFileName());
    if (disk.exists(file) && !disk.exists(kept)) {
      create(setAside());
      disk.link(file, kept);
      disk.sync(setAside());
    }
  }

  /** Deletes a file that nothing needs. If that fails, the next start sweeps it away. */
  public void discard(Path file) {
    try {
      disk.delete(file);
    } catch (IOException e) {
      LOG.log(WARNING, "cannot delete " + file + ": " + e);
    }
  }

  public void discard(PartInfo part) {
    discard(pathOf(part));
  }
}
