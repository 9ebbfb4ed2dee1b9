package dev.cordwood.storage;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.merge.MergeScheduler;
import dev.cordwood.storage.retention.Retention;
import dev.cordwood.storage.task.Waits;
import dev.cordwood.storage.write.WritePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;

/** A database in one folder. All its methods are safe to call from any thread. */
public final class Storage implements Closeable {
  private static final System.Logger LOG = System.getLogger(Storage.class.getName());

  private final Closeable folderLock;
  private final Catalog catalog;
  private final Retention retention;
  private final MergeScheduler merges;
  private final WritePath writes;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(Waits.daemons("upkeep"));
  private final AtomicBoolean closed = new AtomicBoolean();
  private boolean upkeepFailing;

  /**
   * Opens the database in a folder, or starts one there if the folder is empty or missing.
   *
   * @throws DataFolderException if the folder is in use, someone else's or of a newer format
   */
  public static Storage open(Path path, StorageOptions options) throws IOException {
    DataFolder folder = new DataFolder(options.disk, path);
    Closeable lock = FolderClaim.claim(folder);
    try {
      return new Storage(folder, lock, options);
    } catch (IOException | RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  private Storage(DataFolder folder, Closeable folderLock, StorageOptions options)
      throws IOException {
    this.folderLock = folderLock;
    this.catalog = new Catalog(folder);
    this.retention = new Retention(options.retention, options.futureRetention, options.clock);
    this.merges = new MergeScheduler(catalog, options.blockRows);
    var limits =
        new WritePath.Limits(options.memtableBytes, options.memtableAge, options.blockRows);
    this.writes =
        new WritePath(
            catalog,
            limits,
            () -> {
              merges.schedule();
              merges.awaitCatchUp();
            });
    var _ = timer.scheduleWithFixedDelay(this::upkeep, 1, 1, TimeUnit.SECONDS);
  }

  /**
   * Stores a batch after those of all earlier calls. It waits while the memtables are full. The
   * result completes once the rows are synced to disk and visible; nothing slow may be chained to
   * it. If it fails, the rows were not stored, though a crash right afterwards may bring them back.
   */
  public CompletableFuture<Void> append(RowBatch batch) {
    return writes.append(batch);
  }

  /** The times that retention would keep now. Callers should refuse rows outside them. */
  public TimeRange acceptedTimes() {
    return retention.acceptedTimes();
  }

  public Snapshot snapshot() {
    return catalog.snapshot();
  }

  /** Returns once all acknowledged rows are in parts. They are durable and visible without it. */
  public void flush() throws IOException {
    writes.flush();
  }

  /** Returns once each day's parts are merged into as few as possible. */
  public void merge() throws IOException {
    merge(_ -> true);
  }

  /** Like {@link #merge()}, for some UTC days. */
  public void merge(Predicate<LocalDate> days) throws IOException {
    merges.mergeAll(day -> days.test(LocalDate.ofEpochDay(day)));
  }

  /** What the timer does every second. */
  synchronized void upkeep() {
    try {
      writes.tick();
      retention.dropExpiredDays(catalog);
      merges.schedule();
      upkeepFailing = false;
    } catch (IOException | RuntimeException | Error failure) {
      if (!upkeepFailing) {
        LOG.log(
            System.Logger.Level.ERROR,
            "upkeep of the storage failed and will be tried again: " + failure);
      }
      upkeepFailing = true;
    }
  }

  /** Finishes queued writes, flushes and unlocks the folder. Open snapshots stay usable. */
  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    Waits.drain(timer);
    merges.close();
    try (folderLock;
        catalog) {
      writes.close();
    }
  }
}
