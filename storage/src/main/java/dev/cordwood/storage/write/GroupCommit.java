package dev.cordwood.storage.write;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.memtable.Memtable;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.task.Waits;
import dev.cordwood.storage.wal.LogReplay;
import dev.cordwood.storage.wal.LogWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * Logs batches and adds them to the active memtable. One thread does it for all callers: whatever
 * has queued up during one sync shares the next.
 */
final class GroupCommit {
  private static final long PAUSE_NANOS = 10_000_000;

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
  private final List<Consumer<RowBatch>> listeners = new CopyOnWriteArrayList<>();
  private final Marks marks = new Marks();
  private long frozenThrough;
  private volatile Memtable active;

  private record Pending(LogWriter.Entry entry, long bytes, CompletableFuture<Void> done) {
    Delivery delivery() {
      return entry.delivery();
    }
  }

  /** A memtable that takes no more rows, and the log segments that end with it. */
  record Frozen(Memtable memtable, PartInfo.Origin origin, List<Mark> marks, List<Path> segments) {}

  GroupCommit(Catalog catalog, LogReplay replay, Admission admission, Runnable afterCommit)
      throws IOException {
    this.catalog = catalog;
    this.admission = admission;
    this.afterCommit = afterCommit;
    this.log = new LogWriter(catalog.folder().disk(), catalog.folder().log(), replay);
    this.frozenThrough = catalog.manifest().covered();
    this.active = catalog.newMemtable();
    marks.advance(catalog.manifest().marks());
    replay
        .deliveries()
        .forEach(
            delivery -> {
              marks.advance(delivery.marks());
              for (RowBatch batch : delivery.batches()) {
                active.add(batch);
                active.joinSmallBatches(batch.tenant());
              }
            });

    admission.adjust(active.retainedBytes());
  }

  void start() {
    thread.execute(this::run);
  }

  Memtable active() {
    return active;
  }

  /** The size of the active memtable, or of its log if that is more, as it is for tiny batches. */
  long activeBytes() {
    return Math.max(active.retainedBytes(), log.bytesSinceRoll());
  }

  Marks marks() {
    return marks;
  }

  CompletableFuture<Void> append(Delivery delivery) {
    Pending pending =
        new Pending(
            new LogWriter.Entry(delivery), delivery.retainedBytes(), new CompletableFuture<>());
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
    List<Pending> group = List.of();
    Throwable failure = null;
    while (true) {
      try {
        if (failure != null) {
          fail(group, failure);
          group = List.of();
          failure = null;
        }
        group = takeGroup();
        if (group.isEmpty()) {
          return;
        }
        logLock.lock();
        try {
          commit(group);
        } finally {
          logLock.unlock();
        }
        group = List.of();
      } catch (IOException | RuntimeException | Error e) {
        // Taking a group and failing it need memory too. Both are tried until there is some.
        if (e instanceof OutOfMemoryError) {
          LockSupport.parkNanos(PAUSE_NANOS);
        }
        failure = failure == null ? e : failure;
      }
    }
  }

  private void fail(List<Pending> group, Throwable failure) {
    for (Pending pending : group) {
      if (pending.done.completeExceptionally(failure)) {
        admission.adjust(-pending.bytes);
      }
    }
  }

  private void commit(List<Pending> group) throws IOException {
    List<Pending> fresh = new ArrayList<>();
    List<Pending> repeats = new ArrayList<>();
    Marks inGroup = new Marks();
    for (Pending pending : group) {
      Delivery delivery = pending.delivery();
      ((marks.isRepeat(delivery) || inGroup.isRepeat(delivery)) ? repeats : fresh).add(pending);
      inGroup.advance(delivery.marks());
    }
    if (!fresh.isEmpty()) {
      log.append(fresh.stream().map(Pending::entry).toList());
    }
    List<RowBatch> batches = new ArrayList<>();
    for (Pending pending : fresh) {
      active.addAll(pending.delivery().batches());
      marks.advance(pending.delivery().marks());
      pending.done.complete(null);
      batches.addAll(pending.delivery().batches());
    }
    for (Pending repeat : repeats) {
      repeat.done.complete(null);
      admission.adjust(-repeat.bytes);
    }
    batches.forEach(batch -> listeners.forEach(listener -> tell(listener, batch)));
    long before = active.retainedBytes();
    batches.forEach(batch -> active.joinSmallBatches(batch.tenant()));
    admission.adjust(active.retainedBytes() - before);
    afterCommit.run();
  }

  private void tell(Consumer<RowBatch> listener, RowBatch batch) {
    try {
      listener.accept(batch);
    } catch (RuntimeException failure) {
      System.getLogger(GroupCommit.class.getName())
          .log(System.Logger.Level.ERROR, "a listener failed", failure);
    }
  }

  /** Returns the rows that the listener will not hear of. */
  Snapshot subscribe(Consumer<RowBatch> listener) {
    logLock.lock();
    try {
      Snapshot history = catalog.snapshot();
      listeners.add(listener);
      return history;
    } finally {
      logLock.unlock();
    }
  }

  void unsubscribe(Consumer<RowBatch> listener) {
    listeners.remove(listener);
  }

  /** Starts a new memtable and a new log segment. */
  Frozen freeze() {
    logLock.lock();
    try {
      Memtable next = catalog.newMemtable();
      marks.forgetExpired(System.currentTimeMillis());
      Frozen frozen =
          new Frozen(
              active,
              new PartInfo.Origin(frozenThrough + 1, log.durable()),
              marks.all(),
              log.roll());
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
