package dev.cordwood.storage.catalog;

import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The files of one database, and the order of steps that keeps them whole through a crash. */
public record DataFolder(Disk disk, Path root) {
  /** Locked while a process uses the folder. It is made first, so it also marks the folder ours. */
  public static final String LOCK = "cordwood.lock";

  private static final String MANIFEST = "manifest";
  private static final String NEXT_MANIFEST = "manifest.next";

  public Path log() {
    return root.resolve("wal");
  }

  public Path parts() {
    return root.resolve("parts");
  }

  /** Creates the folder and any missing parents, durably. */
  public void createRoot() throws IOException {
    create(root.toAbsolutePath());
  }

  private void create(Path folder) throws IOException {
    Path parent = folder.getParent();
    if (parent != null && !disk.exists(folder)) {
      create(parent);
      disk.createFolder(folder);
      disk.sync(parent);
    }
  }

  /** The format that the manifest names, or {@link FileKind#NO_VERSION}. */
  public int manifestVersion() throws IOException {
    byte[] file = readManifestFile();
    return file == null ? FileKind.NO_VERSION : Manifest.versionOf(file);
  }

  private byte @Nullable [] readManifestFile() throws IOException {
    return disk.exists(root.resolve(MANIFEST)) ? disk.readAll(root.resolve(MANIFEST)) : null;
  }

  /** Reads the manifest, or starts a new database, and sweeps away what a crash left behind. */
  Manifest recover() throws IOException {
    // A killed process may have renamed the manifest without syncing; nothing can go until it
    // lasts.
    disk.sync(root);
    byte[] file = readManifestFile();
    Manifest manifest = file == null ? null : Manifest.decode(file);
    if (manifest == null) {
      if (file != null || !disk.list(parts()).isEmpty()) {
        throw new IOException(root.resolve(MANIFEST) + " is missing or damaged");
      }
      manifest = Manifest.EMPTY;
      write(manifest);
    }
    disk.createFolder(log());
    disk.createFolder(parts());
    disk.sync(root);
    disk.sync(log());
    disk.delete(root.resolve(NEXT_MANIFEST));
    Set<String> live =
        manifest.parts().stream().map(PartInfo::fileName).collect(Collectors.toSet());
    for (String name : disk.list(parts())) {
      if (name.endsWith(PartInfo.SUFFIX) && !live.contains(name)) {
        disk.delete(parts().resolve(name));
      }
    }
    return manifest;
  }

  /**
   * Replaces the manifest atomically. If this throws, either the old or the new one is in force.
   */
  void write(Manifest manifest) throws IOException {
    byte[] bytes = manifest.encode();
    try (Disk.WritableFile file = disk.create(root.resolve(NEXT_MANIFEST))) {
      file.append(bytes, 0, bytes.length);
      file.sync();
    }
    disk.rename(root.resolve(NEXT_MANIFEST), root.resolve(MANIFEST));
    disk.sync(root);
  }

  /** Deletes a file that nothing needs. If that fails, the next start sweeps it away. */
  public void discard(Path file) {
    try {
      disk.delete(file);
    } catch (IOException e) {
      System.getLogger(DataFolder.class.getName())
          .log(System.Logger.Level.WARNING, "cannot delete " + file + ": " + e);
    }
  }

  public void discard(PartInfo part) {
    discard(parts().resolve(part.fileName()));
  }
}
