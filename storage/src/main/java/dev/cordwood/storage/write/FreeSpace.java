package dev.cordwood.storage.write;

import dev.cordwood.storage.catalog.DataFolder;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps a reserve free on the disk, so that flushes and the manifest always find room. */
public final class FreeSpace {
  private static final System.Logger LOG = System.getLogger(FreeSpace.class.getName());

  private final DataFolder folder;
  private final long reserve;
  private final AtomicBoolean readOnly = new AtomicBoolean();

  public FreeSpace(DataFolder folder, long reserve) {
    this.folder = folder;
    this.reserve = reserve;
  }

  private long free() {
    return folder.disk().space(folder.root()).free();
  }

  public boolean hasRoomFor(long bytes) {
    return free() - bytes >= reserve;
  }

  /** Looks at the disk now, and logs a change. */
  public boolean isReadOnly() {
    boolean full = !hasRoomFor(0);
    if (readOnly.getAndSet(full) != full) {
      LOG.log(
          full ? System.Logger.Level.WARNING : System.Logger.Level.INFO,
          full ? reason() : "there is room in " + folder.root() + " again; writing resumes");
    }
    return full;
  }

  void checkWritable() throws IOException {
    if (isReadOnly()) {
      throw new IOException(reason());
    }
  }

  private String reason() {
    return "the storage is read-only: its disk has "
        + free()
        + " bytes free, and "
        + reserve
        + " must stay free (-storage.minFreeDiskSpaceBytes)";
  }
}
