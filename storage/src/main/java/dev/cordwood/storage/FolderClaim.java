package dev.cordwood.storage;

import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.catalog.ManifestFiles;
import dev.cordwood.storage.fs.FileKind;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Makes sure that a folder is Cordwood's to use before anything in it is touched. */
final class FolderClaim {
  /** What a new volume, a look at it, or a gateway with rules leaves in an empty folder. */
  private static final Set<String> HARMLESS =
      Set.of("lost+found", ".DS_Store", ".gitkeep", ".keep", ".snapshot", "rule-state");

  private FolderClaim() {}

  /** Checks and locks the folder, which is created if needed. Closing the result unlocks it. */
  static Closeable claim(DataFolder folder) throws IOException {
    Path root = folder.root();
    try {
      checkOwner(folder);
      checkVersion(folder);
      folder.create(root);
      Closeable lock = folder.disk().tryLock(root.resolve(DataFolder.LOCK));
      if (lock == null) {
        throw refusal(
            root, "is in use by another process; stop that one, or choose another folder");
      }
      return lock;
    } catch (NotDirectoryException _) {
      throw refusal(root, "is not a folder");
    } catch (AccessDeniedException e) {
      throw refusal(root, "cannot be used: this user has no permission for " + e.getFile());
    }
  }

  /** Like {@link #claim}, but only for a folder that holds a database. */
  static Closeable claimExisting(DataFolder folder) throws IOException {
    if (!folder.disk().exists(folder.root().resolve(DataFolder.LOCK))
        && !folder.manifest().exist()) {
      throw refusal(folder.root(), "holds no database of Cordwood");
    }
    return claim(folder);
  }

  /** Whether backups of days have been copied into an otherwise empty folder. */
  private static boolean holdsOnlyBackups(DataFolder folder, List<String> names)
      throws IOException {
    if (!names.equals(List.of(String.valueOf(folder.partitions().getFileName())))) {
      return false;
    }
    return folder.disk().list(folder.partitions()).stream()
        .allMatch(
            day -> new ManifestFiles(folder.disk(), folder.partitions().resolve(day)).exist());
  }

  private static void checkOwner(DataFolder folder) throws IOException {
    List<String> names =
        folder.disk().list(folder.root()).stream()
            .filter(name -> !HARMLESS.contains(name))
            .toList();
    if (names.isEmpty()
        || names.contains(DataFolder.LOCK)
        || folder.manifest().version() != FileKind.NO_VERSION
        || holdsOnlyBackups(folder, names)) {
      return;
    }
    throw refusal(
        folder.root(),
        names.contains("flock.lock") || names.contains("partitions")
            ? "holds data of VictoriaLogs, which Cordwood cannot open; choose an empty folder and"
                + " import the logs"
            : "is not Cordwood's (it holds \""
                + names.getFirst().replaceAll("\\p{Cntrl}", "?")
                + "\"); choose an empty folder");
  }

  private static void checkVersion(DataFolder folder) throws IOException {
    int version = folder.manifest().version();
    if (version > FileKind.VERSION) {
      throw refusal(
          folder.root(),
          "has format %d, and this version reads up to format %d; run a newer Cordwood"
              .formatted(version, FileKind.VERSION));
    }
  }

  private static DataFolderException refusal(Path root, String reason) {
    return new DataFolderException("the data folder " + root + " " + reason);
  }
}
