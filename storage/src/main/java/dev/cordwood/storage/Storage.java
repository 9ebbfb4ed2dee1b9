package dev.cordwood.storage;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.catalog.Manifest;
import dev.cordwood.storage.merge.MergeScheduler;
import dev.cordwood.storage.merge.RowDeleter;
import dev.cordwood.storage.partition.DaySnapshots;
import dev.cordwood.storage.partition.Handovers;
import dev.cordwood.storage.retention.Retention;
import dev.cordwood.storage.task.Chore;
import dev.cordwood.storage.task.Waits;
import dev.cordwood.storage.write.FreeSpace;
import dev.cordwood.storage.write.WritePath;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A database in one folder. All its methods are safe to call from any thread. */
public final class Storage implements Closeable {
  private final Closeable folderLock;
  private final Catalog catalog;
  private final FreeSpace space;
  private final Retention retention;
  private final MergeScheduler merges;
  private final WritePath writes;
  private final Partitions partitions;
  private final List<Chore> chores = new ArrayList<>();

  // Two threads, so that rewriting parts for retention does not hold up the quick chores.
  private final ScheduledExecutorService timer =
      Executors.newScheduledThreadPool(2, Waits.daemons("upkeep"));
  private final AtomicBoolean closed = new AtomicBoolean();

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
    catalog = new Catalog(folder);
    space = new FreeSpace(folder, options.minFreeDiskBytes);
    retention = new Retention(catalog, options.retentionPolicy(), options.clock);
    Handovers handovers = new Handovers(catalog, retention);
    handovers.attachAtStart();
    DaySnapshots snapshots = new DaySnapshots(catalog, options.clock);
    partitions = new Partitions(this, handovers, snapshots);
    merges = new MergeScheduler(catalog, options.mergeLimits(), space);
    writes =
        new WritePath(
            catalog,
            options.writeLimits(),
            space,
            () -> {
              merges.schedule();
              merges.awaitCatchUp();
            });
    every(1, new Chore("flushing", writes::tick));
    every(1, new Chore("dropping old days", retention::dropDays));
    every(1, new Chore("merging", merges::schedule));
    every(10, new Chore("dropping old streams", () -> retention.dropStreams(merges.deleter())));
    every(
        60,
        new Chore("deleting old snapshots", () -> snapshots.deleteOlderThan(options.snapshotAge)));
  }

  private void every(int seconds, Chore chore) {
    chores.add(chore);
    var _ = timer.scheduleWithFixedDelay(chore, seconds, seconds, TimeUnit.SECONDS);
  }

  /** Does all that the timer does, now. */
  void upkeep() {
    chores.forEach(Chore::run);
  }

  /**
   * Stores a batch after those of all earlier calls. It waits while the memtables are full. The
   * result completes once the rows are synced to disk and visible; nothing slow may be chained to
   * it. If it fails, with an {@link IOException} that says why, the rows were not stored and may be
   * sent again; only a crash before the next write can bring them back.
   */
  public CompletableFuture<Void> append(RowBatch batch) {
    return append(Delivery.of(batch));
  }

  /**
   * The same for several batches and their marks, all or none. If its marks have all been reached,
   * it is a repeat, and succeeds without being stored. A source must not send a delivery until it
   * knows that the last one is stored, or has given that one up.
   */
  public CompletableFuture<Void> append(Delivery delivery) {
    return writes.append(delivery);
  }

  /** How far each source has got with the rows that are visible. */
  public List<Mark> marks() {
    return writes.marks();
  }

  /** The times that every stream accepts now. For a row outside them, ask about its own stream. */
  public TimeRange acceptedTimes() {
    return retention.acceptedTimes();
  }

  /** The times that some stream accepts now. */
  public TimeRange widestAcceptedTimes() {
    return retention.widestAcceptedTimes();
  }

  /** The times that a stream accepts now. Callers should refuse rows outside them. */
  public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
    return retention.acceptedTimes(tenant, stream);
  }

  public Snapshot snapshot() {
    return catalog.snapshot();
  }

  /**
   * Hands each batch to {@code listener} once it is durable, in order. All writers wait while the
   * listener runs, so it may do no more than queue the batch.
   */
  public Subscription subscribe(Consumer<RowBatch> listener) {
    return new Subscription(writes.subscribe(listener), () -> writes.unsubscribe(listener));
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

  /**
   * Deletes rows by rewriting the parts that have them, and returns their count. Rows go part by
   * part, so after a failure, a crash or a {@code CancellationException} it can simply run again.
   *
   * @param range the times to look in
   * @param rows the numbers of the rows to delete from a block, which may be of any tenant
   */
  public long delete(TimeRange range, Function<Block, int[]> rows, BooleanSupplier cancelled)
      throws IOException {
    flush();
    long covered = catalog.manifest().covered();
    return merges
        .deleter()
        .delete(
            new RowDeleter.Job(
                part -> part.origin().first() <= covered && part.timeRange().overlaps(range),
                rows,
                ConcurrentHashMap.newKeySet(),
                cancelled));
  }

  public Partitions partitions() {
    return partitions;
  }

  /** A small text that is kept with the data, such as a list of unfinished tasks. */
  public @Nullable String note(String name) {
    return catalog.manifest().notes().get(name);
  }

  /** Whether the manifest has had to be rebuilt, so that rows may be here without their marks. */
  public boolean hasLostMarks() {
    return note(Manifest.REBUILT) != null;
  }

  public void acceptLostMarks() throws IOException {
    setNote(Manifest.REBUILT, null);
  }

  /** Replaces a note durably; null removes it. */
  public void setNote(String name, @Nullable String text) throws IOException {
    catalog.change(manifest -> manifest.withNote(name, text));
  }

  /** Replaces the quick listeners that hear of each flush and of each merge as it ends. */
  public void onWork(Consumer<StorageStats.Work> flushed, Consumer<StorageStats.Work> merged) {
    writes.tally().listen(one -> flushed.accept(StorageStats.Work.of(one)));
    merges.tally().listen(one -> merged.accept(StorageStats.Work.of(one)));
  }

  /** Whether the disk is too full for writes. */
  public boolean isReadOnly() {
    return space.isReadOnly();
  }

  public StorageStats stats() {
    return StorageStats.of(
        catalog, space.isReadOnly(), merges.running(), writes.tally(), merges.tally());
  }

  /** Finishes queued writes, flushes and unlocks the folder. Open snapshots stay usable. */
  @Override
  public void close() throws IOException {
    if (closed.getAndSet(true)) {
      return;
    }
    timer.shutdown();
    merges.close();
    Waits.drain(timer);
    try (folderLock;
        catalog) {
      writes.close();
    }
  }
}
