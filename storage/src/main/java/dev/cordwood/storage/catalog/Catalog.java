package dev.cordwood.storage.catalog;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.memtable.Memtable;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The one place that knows where every row is. Rows move from a memtable to a part, or from parts
 * to a part, in a single step under its lock, so a snapshot has each exactly once.
 */
public final class Catalog implements AutoCloseable {
  private final DataFolder folder;
  private final AtomicLong nextPartId;

  // Guarded by this, which is never held across I/O.
  private PartSet parts;
  private final List<Memtable> memtables = new ArrayList<>();
  private boolean closed;

  // Guarded by manifestLock, which is taken first.
  private final Object manifestLock = new Object();
  private final List<PartInfo> inDoubt = new ArrayList<>();
  private long covered;

  public Catalog(DataFolder folder) throws IOException {
    Manifest manifest = folder.recover();
    this.folder = folder;
    this.nextPartId = new AtomicLong(manifest.nextPartId());
    this.covered = manifest.covered();
    this.parts =
        new PartSet(manifest.parts().stream().map(info -> new LivePart(folder, info)).toList());
  }

  public DataFolder folder() {
    return folder;
  }

  /** The last batch of the log whose rows are in the parts. */
  public long covered() {
    synchronized (manifestLock) {
      return covered;
    }
  }

  public synchronized CatalogSnapshot snapshot() {
    List<RowBatch> batches = new ArrayList<>();
    memtables.forEach(memtable -> batches.addAll(memtable.batches()));
    return new CatalogSnapshot(holdParts(), batches);
  }

  /** A snapshot without the memtables, which long work should not keep in memory. */
  public CatalogSnapshot snapshotOfParts() {
    return new CatalogSnapshot(holdParts(), List.of());
  }

  private synchronized PartSet holdParts() {
    if (closed) {
      throw new IllegalStateException("the storage is closed");
    }
    return parts.hold();
  }

  /** The live parts, oldest rows first. Reading one takes a snapshot. */
  public synchronized List<PartInfo> parts() {
    return parts.parts().stream().map(LivePart::info).toList();
  }

  /** A memtable for rows that come after all others, which snapshots include from now on. */
  public synchronized Memtable newMemtable() {
    Memtable memtable = new Memtable();
    memtables.add(memtable);
    return memtable;
  }

  public PartWriter newPart(int day) throws IOException {
    return new PartWriter(folder.disk(), folder.parts(), day, nextPartId.getAndIncrement());
  }

  /** Puts finished parts in the place of the oldest memtable, whose last batch is {@code last}. */
  public void commitFlush(Memtable flushed, long last, List<PartInfo> written) throws IOException {
    synchronized (manifestLock) {
      if (last == covered) {
        forget(flushed);
        return;
      }
      List<LivePart> next = new ArrayList<>(current());
      written.forEach(info -> next.add(new LivePart(folder, info)));
      commit(next, last, written, () -> forget(flushed));
    }
  }

  /**
   * Puts finished parts, if any, in the place of parts that follow each other within their day. If
   * one of those has gone meanwhile, it discards the new ones and returns false.
   */
  public boolean commitReplacement(List<PartInfo> old, List<PartInfo> written) throws IOException {
    synchronized (manifestLock) {
      Set<PartInfo> going = new HashSet<>(old);
      List<LivePart> next = new ArrayList<>();
      int found = 0;
      for (LivePart part : current()) {
        if (!going.contains(part.info())) {
          next.add(part);
        } else if (found++ == 0) {
          written.forEach(info -> next.add(new LivePart(folder, info)));
        }
      }
      if (found == old.size()) {
        commit(next, covered, written, () -> {});
      } else {
        written.forEach(folder::discard);
      }
      return found == old.size();
    }
  }

  private synchronized void forget(Memtable memtable) {
    memtables.remove(memtable);
  }

  private synchronized List<LivePart> current() {
    return parts.parts();
  }

  private void commit(
      List<LivePart> next, long nextCovered, List<PartInfo> written, Runnable atSwitch)
      throws IOException {
    // A manifest that seems to have failed may be the one that a restart finds. Its parts have to
    // stay until another has replaced it.
    inDoubt.addAll(written);
    if (!written.isEmpty()) {
      folder.disk().sync(folder.parts());
    }
    folder.write(
        new Manifest(nextCovered, nextPartId.get(), next.stream().map(LivePart::info).toList()));
    inDoubt.removeAll(written);
    covered = nextCovered;
    PartSet replacement = new PartSet(next);
    PartSet previous;
    synchronized (this) {
      previous = parts;
      parts = replacement;
      atSwitch.run();
    }
    Set<LivePart> staying = new HashSet<>(next);
    previous.parts().stream()
        .filter(part -> !staying.contains(part))
        .forEach(LivePart::markReplaced);
    previous.release();
    inDoubt.forEach(folder::discard);
    inDoubt.clear();
  }

  /** Snapshots that are still open stay usable. */
  @Override
  public void close() {
    PartSet last;
    synchronized (this) {
      closed = true;
      last = parts;
    }
    last.release();
  }
}
