package dev.cordwood.storage.write;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.memtable.Memtable;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.task.Waits;
import dev.cordwood.storage.wal.BatchCodec;
import dev.cordwood.storage.wal.LogReplay;
import dev.cordwood.storage.wal.LogWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Logs batches and adds them to the active memtable. One thread does it for all callers: whatever
 * has queued up during one sync shares the next.
 */
final class GroupCommit {
  private final Catalog catalog;
  private final Admission admission;
  private final Runnable afterCommit;
  private final ExecutorService thread = Executors.newSingleThreadExecutor(Waits.daemons("log"));

  // Guarded by this.
  private List<Pending> queue = new ArrayList<>();
  private boolean closed;

  // Guarded by logLock, so that log and memtable are cut at the same batch.
  private final ReentrantLock logLock = new ReentrantLock(true);
  private final LogWriter log;
  private long frozenThrough;
  private volatile Memtable active;

  private record Pending(
      RowBatch batch, long bytes, byte[] payload, CompletableFuture<Void> done) {}

  /** A memtable that takes no more rows, and the log segments that end with it. */
  record Frozen(Memtable memtable, PartInfo.Origin origin, List<Path> segments) {}

  GroupCommit(Catalog catalog, LogReplay replay, Admission admission, Runnable afterCommit) {
    this.catalog = catalog;
    this.admission = admission;
    this.afterCommit = afterCommit;
    this.log = new LogWriter(catalog.folder().disk(), catalog.folder().log(), replay);
    this.frozenThrough = catalog.covered();
    this.active = catalog.newMemtable();
    for (RowBatch batch : replay.batches()) {
      active.add(batch);
      active.joinSmallBatches(batch.tenant());
    }
    admission.adjust(active.retainedBytes());
  }

  void start() {
    thread.execute(this::run);
  }

  Memtable active() {
    return active;
  }

  CompletableFuture<Void> append(RowBatch batch) {
    Pending pending =
        new Pending(
            batch, batch.retainedBytes(), BatchCodec.encode(batch), new CompletableFuture<>());
    try {
      admission.acquire(pending.bytes);
      enqueue(pending);
    } catch (IOException e) {
      pending.done.completeExceptionally(e);
    }
    return pending.done;
  }

  private synchronized void enqueue(Pending pending) throws IOException {
    if (closed) {
      throw new IOException("the storage is closed");
    }
    queue.add(pending);
    notifyAll();
  }

  /** The next batches to commit; none once it is closed and all are done. */
  private synchronized List<Pending> takeGroup() {
    while (queue.isEmpty() && !closed) {
      try {
        wait();
      } catch (InterruptedException _) {
        // Only closing may end this thread, or callers would wait for ever.
      }
    }
    List<Pending> group = queue;
    queue = new ArrayList<>();
    return group;
  }

  private void run() {
    for (List<Pending> group = takeGroup(); !group.isEmpty(); group = takeGroup()) {
      logLock.lock();
      try {
        commit(group);
      } catch (IOException | RuntimeException | Error failure) {
        for (Pending pending : group) {
          if (pending.done.completeExceptionally(failure)) {
            admission.adjust(-pending.bytes);
          }
        }
      } finally {
        logLock.unlock();
      }
    }
  }

  private void commit(List<Pending> group) throws IOException {
    log.append(group.stream().map(Pending::payload).toList());
    for (Pending pending : group) {
      active.add(pending.batch);
      pending.done.complete(null);
    }
    long before = active.retainedBytes();
    group.forEach(pending -> active.joinSmallBatches(pending.batch.tenant()));
    admission.adjust(active.retainedBytes() - before);
    afterCommit.run();
  }

  /** Starts a new memtable and a new log segment. */
  Frozen freeze() {
    logLock.lock();
    try {
      Memtable next = catalog.newMemtable();
      Frozen frozen =
          new Frozen(active, new PartInfo.Origin(frozenThrough + 1, log.durable()), log.roll());
      frozenThrough = log.durable();
      active = next;
      return frozen;
    } finally {
      logLock.unlock();
    }
  }

  void sealLog() {
    logLock.lock();
    try {
      log.seal();
    } finally {
      logLock.unlock();
    }
  }

  /** Refuses new batches, and waits for those that are queued. */
  void close() {
    synchronized (this) {
      closed = true;
      notifyAll();
    }
    Waits.drain(thread);
  }
}
