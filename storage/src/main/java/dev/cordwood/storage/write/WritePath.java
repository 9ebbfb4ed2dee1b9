package dev.cordwood.storage.write;

import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.INFO;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.catalog.DataFolder;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.task.IoTask;
import dev.cordwood.storage.task.Waits;
import dev.cordwood.storage.task.WorkTally;
import dev.cordwood.storage.wal.LogReplay;
import dev.cordwood.storage.wal.Loss;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes batches, and flushes the memtable to parts when it is full or old. */
public final class WritePath implements Closeable {
  private static final System.Logger LOG = System.getLogger(WritePath.class.getName());

  private final Catalog catalog;
  private final Limits limits;
  private final FreeSpace space;
  private final IoTask afterFlush;
  private final WorkTally tally = new WorkTally();
  private final Admission admission;
  private final GroupCommit commits;
  private final MemtableWriter writer;
  private final ExecutorService flushThread =
      Executors.newSingleThreadExecutor(Waits.daemons("flush"));
  private final AtomicBoolean checkQueued = new AtomicBoolean();
  private volatile boolean failing;

  // Only the flush thread uses these.
  private GroupCommit.@Nullable Frozen frozen;
  private long emptyAt = System.nanoTime();

  /**
   * When to flush, and into what.
   *
   * @param memtableBytes twice this is held at most, as one memtable fills while another is flushed
   */
  public record Limits(long memtableBytes, Duration memtableAge, int blockRows) {}

  /** Replays the log. {@code afterFlush} runs on the flush thread, and may hold flushing back. */
  public WritePath(Catalog catalog, Limits limits, FreeSpace space, IoTask afterFlush)
      throws IOException {
    LogReplay replay =
        LogReplay.read(
            catalog.folder().disk(), catalog.folder().log(), catalog.manifest().covered());
    for (Loss loss : replay.losses()) {
      Path segment = catalog.folder().log().resolve(loss.segment());
      LOG.log(
          ERROR,
          segment
              + " is damaged: "
              + loss.describe()
              + "; queries that may need it fail until `cordwood check --repair`");
    }
    catalog.addLosses(replay.losses());
    this.space = space;
    this.catalog = catalog;
    this.limits = limits;
    this.afterFlush = afterFlush;
    this.admission = new Admission(2 * limits.memtableBytes);
    this.writer = new MemtableWriter(catalog, limits.blockRows);
    this.commits = new GroupCommit(catalog, replay, admission, this::flushIfFull);
    if (!replay.payloads().isEmpty()) {
      LOG.log(INFO, "recovered " + commits.active().rows() + " rows from the write-ahead log");
    }
    commits.start();
    flushIfFull();
  }

  public CompletableFuture<Void> append(Delivery delivery) {
    // A sender that is in doubt must learn that its rows are stored, even from a full disk.
    if (commits.marks().isRepeat(delivery)) {
      return CompletableFuture.completedFuture(null);
    }
    try {
      space.checkWritable();
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
    return commits.append(delivery);
  }

  public List<Mark> marks() {
    return commits.marks().all();
  }

  /** Returns the rows that the listener will not hear of. */
  public Snapshot subscribe(Consumer<RowBatch> listener) {
    return commits.subscribe(listener);
  }

  public void unsubscribe(Consumer<RowBatch> listener) {
    commits.unsubscribe(listener);
  }

  public WorkTally tally() {
    return tally;
  }

  /** Returns once all rows acknowledged so far are in parts. */
  public void flush() throws IOException {
    Waits.result(Waits.submit(flushThread, this::flushNow));
  }

  /** Does what depends on time: flushes an old memtable, and tries a failed flush again. */
  public void tick() {
    commits.sealLog();
    queueCheck();
  }

  private void flushIfFull() {
    if (!failing && commits.activeBytes() >= limits.memtableBytes) {
      queueCheck();
    }
  }

  private void queueCheck() {
    if (!checkQueued.getAndSet(true)) {
      flushThread.execute(this::flushIfDue);
    }
  }

  private void flushIfDue() {
    checkQueued.set(false);
    if (commits.active().rows() == 0) {
      emptyAt = System.nanoTime();
    }
    boolean old = System.nanoTime() - emptyAt >= limits.memtableAge.toNanos();
    try {
      if (frozen != null || old || commits.activeBytes() >= limits.memtableBytes) {
        flushNow();
      }
    } catch (IOException | RuntimeException | Error _) {
      // It is logged, and the next tick tries again.
    }
  }

  private void flushNow() throws IOException {
    try {
      writeFrozen();
      frozen = commits.freeze();
      emptyAt = System.nanoTime();
      writeFrozen();
    } catch (IOException | RuntimeException | Error failure) {
      if (!failing) {
        LOG.log(ERROR, "cannot flush rows to a part; they stay in the write-ahead log: " + failure);
      }
      failing = true;
      admission.setObstacle(failure);
      throw failure;
    }
    if (failing) {
      failing = false;
      admission.setObstacle(null);
      LOG.log(INFO, "flushing works again");
    }
    afterFlush.run();
  }

  private void writeFrozen() throws IOException {
    GroupCommit.Frozen pending = frozen;
    if (pending == null) {
      return;
    }
    long began = System.nanoTime();
    List<PartInfo> parts = writer.write(pending.memtable(), pending.origin());
    catalog.commitFlush(pending.memtable(), pending.origin().last(), pending.marks(), parts);
    frozen = null;
    admission.adjust(-pending.memtable().retainedBytes());
    if (!parts.isEmpty()) {
      tally.add(
          pending.memtable().rows(), parts.stream().mapToLong(PartInfo::fileBytes).sum(), began);
    }
    DataFolder folder = catalog.folder();
    for (Loss loss : catalog.manifest().losses()) {
      Path segment = folder.log().resolve(loss.segment());
      if (pending.segments().contains(segment)) {
        folder.keepAside(segment);
      }
    }
    pending.segments().forEach(folder::discard);
  }

  /** Finishes the queued writes and flushes. If that fails, the rows are still safe in the log. */
  @Override
  public void close() throws IOException {
    commits.close();
    try {
      flush();
    } finally {
      Waits.drain(flushThread);
      writer.close();
      admission.setObstacle(new IOException("the storage is closed"));
      commits.freeze(); // Closes the log's file if the flush did not get that far.
    }
  }
}
