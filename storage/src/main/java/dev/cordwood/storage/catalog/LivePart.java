package dev.cordwood.storage.catalog;

import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A part that the catalog or some snapshot holds. Its file is opened at first need. */
public final class LivePart {
  private final DataFolder folder;
  private final PartInfo info;
  private @Nullable PartReader reader;
  private volatile int holders;
  private boolean replaced;

  LivePart(DataFolder folder, PartInfo info) {
    this.folder = folder;
    this.info = info;
  }

  public PartInfo info() {
    return info;
  }

  /** The open part, for a holder of a snapshot that has it. */
  public synchronized PartReader reader() {
    if (holders == 0) {
      throw new IllegalStateException("no open snapshot has " + info.fileName());
    }
    if (reader == null) {
      reader = PartReader.open(folder.disk(), folder.parts(), info);
    }
    return reader;
  }

  synchronized void hold() {
    holders++;
  }

  boolean isReleased() {
    return holders == 0;
  }

  /** Has the file deleted once the last holder lets go. */
  synchronized void markReplaced() {
    replaced = true;
  }

  synchronized void release() {
    if (--holders > 0) {
      return;
    }
    try {
      if (reader != null) {
        reader.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      if (replaced) {
        folder.discard(info);
      }
    }
  }
}
