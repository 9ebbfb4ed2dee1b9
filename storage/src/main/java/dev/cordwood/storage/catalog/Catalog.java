package dev.cordwood.storage.catalog;

import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.memtable.Memtable;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.part.PartWriter;
import dev.cordwood.storage.task.IoTask;
import dev.cordwood.storage.wal.Loss;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The one place that knows where every row is. Rows move from a memtable to a part, or from parts
 * to a part, in a single step under its lock, so a snapshot has each exactly once.
 */
public final class Catalog implements AutoCloseable {
  private final DataFolder folder;
  private final AtomicLong nextPartId;

  // Guarded by this, which is never held across I/O.
  private Manifest manifest;
  private PartSet parts;
  private final List<Memtable> memtables = new ArrayList<>();
  private final List<LivePart> replaced = new ArrayList<>();
  private boolean closed;

  // Guarded by changeLock, which is taken first.
  private final ReentrantLock changeLock = new ReentrantLock();
  private final List<PartInfo> inDoubt = new ArrayList<>();

  public Catalog(DataFolder folder) throws IOException {
    this.folder = folder;
    this.manifest = Recovery.recover(folder);
    this.nextPartId = new AtomicLong(manifest.nextPartId());
    this.parts =
        new PartSet(manifest.parts().stream().map(info -> new LivePart(folder, info)).toList());
  }

  public DataFolder folder() {
    return folder;
  }

  public synchronized Manifest manifest() {
    return manifest;
  }

  /** The live parts. Reading one takes a snapshot. */
  public List<PartInfo> parts() {
    return manifest().parts();
  }

  /** The size of parts that have been replaced or dropped, but that some snapshot still holds. */
  public synchronized long bytesAwaitingDeletion() {
    return replaced.stream()
        .filter(part -> !part.isReleased())
        .mapToLong(part -> part.info().fileBytes())
        .sum();
  }

  public synchronized List<Memtable> memtables() {
    return List.copyOf(memtables);
  }

  public synchronized CatalogSnapshot snapshot() {
    List<RowBatch> batches = new ArrayList<>();
    memtables.forEach(memtable -> batches.addAll(memtable.batches()));
    return snapshotWith(batches);
  }

  /** A snapshot without the memtables, which long work should not keep in memory. */
  public CatalogSnapshot snapshotOfParts() {
    return snapshotWith(List.of());
  }

  private synchronized CatalogSnapshot snapshotWith(List<RowBatch> batches) {
    if (closed) {
      throw new IllegalStateException("the storage is closed");
    }
    return new CatalogSnapshot(folder, parts.hold(), batches, manifest);
  }

  /** A memtable for rows that come after all others, which snapshots include from now on. */
  public synchronized Memtable newMemtable() {
    Memtable memtable = new Memtable();
    memtables.add(memtable);
    return memtable;
  }

  public long newPartId() {
    return nextPartId.getAndIncrement();
  }

  /**
   * Fails while the parts of a failed change cannot be deleted, so retries do not fill the disk.
   */
  public PartWriter newPart(int day) throws IOException {
    exclusively(
        () -> {
          if (!inDoubt.isEmpty()) {
            change(UnaryOperator.identity());
          }
        });
    return new PartWriter(folder.disk(), folder.parts(), day, newPartId());
  }

  /** Notes what a replay of the log found missing. The next change of the manifest records it. */
  public synchronized void addLosses(List<Loss> found) {
    manifest =
        manifest.withLosses(
            Stream.concat(manifest.losses().stream(), found.stream()).distinct().toList());
  }

  /** Puts finished parts in the place of the oldest memtable, whose last batch is {@code last}. */
  public void commitFlush(Memtable flushed, long last, List<Mark> marks, List<PartInfo> written)
      throws IOException {
    exclusively(
        () -> {
          Manifest current = manifest();
          if (last != current.covered()) {
            List<PartInfo> next =
                Stream.concat(current.parts().stream(), written.stream()).toList();
            commit(
                current.withParts(next).withMarks(marks).withProgress(last, 0),
                () -> forget(flushed));
          } else {
            forget(flushed);
          }
        });
  }

  private synchronized void forget(Memtable memtable) {
    memtables.remove(memtable);
  }

  /**
   * Puts finished parts, if any, in the place of parts that follow each other within their day. If
   * one of those has gone meanwhile, it discards the new ones and changes nothing.
   */
  public void commitReplacement(List<PartInfo> old, List<PartInfo> written) throws IOException {
    exclusively(
        () -> {
          List<PartInfo> next = new ArrayList<>(parts());
          int place = next.indexOf(old.getFirst());
          int kept = next.size() - old.size();
          next.removeAll(new HashSet<>(old));
          if (next.size() == kept) {
            next.addAll(place, written);
            change(current -> current.withParts(next));
          } else {
            written.forEach(folder::discard);
          }
        });
  }

  /** Commits a change. New parts must be finished; the files of parts that go are deleted. */
  public void change(UnaryOperator<Manifest> change) throws IOException {
    exclusively(() -> commit(change.apply(manifest()), () -> {}));
  }

  /** Runs work during which nobody else changes the manifest. */
  public void exclusively(IoTask work) throws IOException {
    changeLock.lock();
    try {
      work.run();
    } finally {
      changeLock.unlock();
    }
  }

  private void commit(Manifest changed, Runnable atSwitch) throws IOException {
    PartSet previous = currentParts();
    Map<PartInfo, LivePart> going = new HashMap<>();
    previous.parts().forEach(part -> going.put(part.info(), part));
    List<LivePart> next = new ArrayList<>();
    Set<PartInfo> added = new HashSet<>();
    for (PartInfo info : changed.parts()) {
      LivePart staying = going.remove(info);
      next.add(staying != null ? staying : new LivePart(folder, info));
      if (staying == null) {
        added.add(info);
      }
    }
    Manifest written = changed.withProgress(changed.covered(), nextPartId.get());
    byte[] prepared;
    try {
      if (!added.isEmpty()) {
        folder.disk().sync(folder.parts());
      }
      prepared = folder.manifest().prepare(written);
    } catch (IOException | RuntimeException | Error failure) {
      // No manifest names them, and on a full disk they hold the room that the next one needs.
      added.forEach(folder::discard);
      throw failure;
    }
    // A manifest that seems to have failed may be the one that a restart finds. Its parts have to
    // stay until another has replaced it.
    inDoubt.addAll(added);
    folder.manifest().publishPrepared(prepared);
    inDoubt.removeAll(added);
    PartSet replacement = new PartSet(next);
    synchronized (this) {
      manifest = written;
      parts = replacement;
      replaced.removeIf(LivePart::isReleased);
      replaced.addAll(going.values());
      atSwitch.run();
    }
    going.values().forEach(LivePart::markReplaced);
    previous.release();
    inDoubt.forEach(folder::discard);
    inDoubt.clear();
  }

  private synchronized PartSet currentParts() throws IOException {
    if (closed) {
      throw new IOException("the storage is closed");
    }
    return parts;
  }

  /** Snapshots that are still open stay usable. */
  @Override
  public void close() throws IOException {
    exclusively(
        () -> {
          PartSet last = currentParts();
          synchronized (this) {
            closed = true;
          }
          last.release();
        });
  }
}
