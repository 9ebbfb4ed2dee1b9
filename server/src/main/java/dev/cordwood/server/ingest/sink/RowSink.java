package dev.cordwood.server.ingest.sink;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.TimeRange;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rows of one request or listener, in any protocol, and hands them to storage in batches.
 * Parsing goes on while earlier batches are synced; {@link #finish} waits for them all. Any thread
 * may call it.
 */
public final class RowSink implements AutoCloseable {
  /** In place of a time: the mapping's time fields have it. */
  public static final long TIME_IN_FIELDS = Long.MIN_VALUE;

  private static final int FREE_BATCH_BYTES = IngestMemory.REQUEST_BYTES / 3;
  private static final int LEASE_STEP = 512 << 10;
  private static final int COLUMN_BYTES = 512;

  private final RowSinks shared;
  private final RowDestination destination;
  private final RowMapping mapping;
  private final IngestMeters.Protocol meters;
  private final String sender;
  private final IngestMemory.Lease lease;
  private final MappedRow row;

  private final IngestReport report = new IngestReport();
  private final Deque<CompletableFuture<Void>> pending = new ArrayDeque<>();
  private final AtomicBoolean lingering = new AtomicBoolean();

  /** Null unless rows wait to be sent. */
  private @Nullable RowBatchBuilder unsent;

  private TimeRange acceptedTimes;
  private long batch = 1;
  private long batchBytes;
  private long batchColumns;
  private long leased;
  private volatile long batchStartedAt;

  RowSink(
      RowSinks shared,
      RowDestination destination,
      Clock clock,
      String protocol,
      String sender,
      RowMapping mapping) {
    this.shared = shared;
    this.destination = destination;
    this.mapping = mapping;
    this.meters = shared.meters().protocol(protocol);
    this.sender = protocol + " from " + sender;
    this.lease = shared.memory().lease();
    this.row = new MappedRow(mapping, shared.settings().defaultMessage(), clock);

    this.acceptedTimes = destination.acceptedTimes();
  }

  public RowMapping mapping() {
    return mapping;
  }

  public IngestLimits limits() {
    return shared.settings().limits();
  }

  /** From now on a row without a message stays so: it gets no other field's, and no default. */
  public synchronized void keepEmptyMessages() {
    row.keepEmptyMessages();
  }

  /** The time for a row that has none. */
  public long now() {
    return TimeReader.nanos(shared.settings().clock().instant());
  }

  /** Adds a row whose time and stream are among its fields. */
  public @Nullable Refusal add(FieldList fields, long line) throws UnavailableException {
    return add(fields, 0, TIME_IN_FIELDS, line);
  }

  /**
   * Adds a row, or reports and returns why not. It may append to the list's buffer.
   *
   * @param labels how many of the first fields form the stream, unless the mapping names others
   * @param line the row's place in the request, for the report
   */
  public synchronized @Nullable Refusal add(FieldList fields, int labels, long time, long line)
      throws UnavailableException {
    Refusal refusal =
        fields.size() > limits().fields()
            ? limits().tooManyFields()
            : row.map(fields, labels, time);
    if (refusal == null) {
      refusal = check();
    }
    if (refusal != null) {
      refuse(line, refusal);
      return refusal;
    }
    report.accept();
    if (mapping.debug() || shared.settings().logsRows()) {
      shared.log().row(sender, mapping, row);
    }
    if (mapping.debug()) {
      shared.meters().dropped(Refusal.Reason.DEBUG, 1);
    } else {
      write();
    }
    return null;
  }

  private @Nullable Refusal check() {
    if (row.bytes() > limits().lineBytes()) {
      return limits().tooLong();
    }
    long time = row.time();
    if (acceptedTimes.contains(time)) {
      return null;
    }
    TimeRange range = destination.acceptedTimes(mapping.tenant(), row.stream());
    if (time < range.min()) {
      return new Refusal(
          Refusal.Reason.TOO_SMALL_TIMESTAMP,
          "the time %s is before %s, the oldest that -retentionPeriod and -maxBackfillAge allow"
              .formatted(Instant.EPOCH.plusNanos(time), second(range.min())));
    }
    return time > range.max()
        ? new Refusal(
            Refusal.Reason.TOO_BIG_TIMESTAMP,
            "the time %s is after %s, the latest that -futureRetention allows"
                .formatted(Instant.EPOCH.plusNanos(time), second(range.max())))
        : null;
  }

  private static Instant second(long nanos) {
    return Instant.ofEpochSecond(Math.floorDiv(nanos, 1_000_000_000L));
  }

  /** Reports a row that the protocol could not read. */
  public synchronized void refuse(long line, Refusal refusal) {
    report.refuse(line, refusal);
    shared.dropped(sender, refusal, 1);
  }

  private void write() throws UnavailableException {
    RowBatchBuilder builder = unsent;
    if (builder == null) {
      builder = shared.builders().take(mapping.tenant());
      unsent = builder;
      batchStartedAt = System.nanoTime() | 1;
    }
    batchColumns += row.writeTo(builder, batch);
    batchBytes += row.bytes();
    // Buffers double as they grow, and every column has a code for every row.
    long needed = 2 * batchBytes + batchColumns * (COLUMN_BYTES + 6L * builder.rows());
    if (builder.isFull() || (needed > FREE_BATCH_BYTES + leased && !leaseUpTo(needed))) {
      send();
      awaitPending(false);
    }
  }

  /** While memory is short, batches get smaller instead of anybody having to wait. */
  private boolean leaseUpTo(long needed) {
    long more = needed - leased + LEASE_STEP;
    boolean granted = lease.takeIfPlenty(more);
    leased += granted ? more : 0;
    return granted;
  }

  private void send() {
    RowBatchBuilder builder = unsent;
    if (builder == null || builder.rows() == 0) {
      return;
    }
    RowBatch rows = builder.build();
    unsent = null;
    shared.builders().giveBack(builder);
    long bytes = batchBytes;
    long start = System.nanoTime();
    batch++;
    batchBytes = 0;
    batchColumns = 0;
    batchStartedAt = 0;
    shared.streams().count(rows);
    pending.add(
        destination
            .append(rows)
            .thenRun(() -> meters.stored(rows.rows(), bytes, System.nanoTime() - start)));
    lease.giveBack(leased);
    leased = 0;
    acceptedTimes = destination.acceptedTimes();
  }

  private void awaitPending(boolean all) throws UnavailableException {
    try {
      while (!pending.isEmpty() && (all || pending.element().isDone())) {
        pending.remove().join();
      }
    } catch (CompletionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new UnavailableException("cannot store rows: " + cause.getMessage(), cause);
    }
  }

  /** Sends the batch, on a thread of its own, if it was started before the given nano time. */
  void sendIfStartedBefore(long nanoTime) {
    long started = batchStartedAt;
    if (started != 0 && started - nanoTime < 0 && lingering.compareAndSet(false, true)) {
      Thread.startVirtualThread(this::sendLingering);
    }
  }

  private synchronized void sendLingering() {
    lingering.set(false);
    while (!pending.isEmpty() && pending.element().state() == CompletableFuture.State.SUCCESS) {
      pending.remove().join();
    }
    try {
      send();
    } catch (RuntimeException | OutOfMemoryError e) {
      // The sender must not be told that these rows are stored.
      pending.add(CompletableFuture.failedFuture(e));
    }
  }

  /** Returns once every accepted row is on disk. */
  public synchronized IngestReport finish() throws UnavailableException {
    send();
    awaitPending(true);
    return report;
  }

  /** Gives up any rows that {@link #finish} has not stored. */
  @Override
  public synchronized void close() {
    unsent = null;
    lease.close();
    shared.forget(this);
  }
}
