package dev.cordwood.server.ingest.sink;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the heap that all senders together hold in buffers and unfinished batches.
 *
 * <p>Senders that each hold some memory and wait for more would block each other for ever. So one
 * at a time may step outside the budget, and the true bound is the budget plus the largest line or
 * body allowed. While others wait, a sender that holds memory and has long sent nothing is cut off.
 */
@SuppressWarnings("ReferenceEquality")
public final class IngestMemory {
  /** What a request holds from the start: its read buffers and a small batch. */
  public static final int REQUEST_BYTES = 128 << 10;

  private static final long NOT_READING = 0;

  private final long budget;
  private final long patienceNanos;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition freed = lock.newCondition();
  private final Set<Lease> holders = new HashSet<>();
  private long used;
  private @Nullable Lease overdrawn;
  private long waits;
  private long timeouts;

  public IngestMemory(long budget, Duration patience) {
    this.budget = Math.max(budget, REQUEST_BYTES);
    this.patienceNanos = TimeUnit.NANOSECONDS.convert(patience);
  }

  /** A lease that holds nothing yet. */
  public Lease lease() {
    return new Lease();
  }

  /** Waits for the room that one more request needs. */
  public Lease admit() throws UnavailableException {
    Lease lease = new Lease();
    lease.await(REQUEST_BYTES, false);
    return lease;
  }

  /** The budget, the bytes in use, and how often a sender had to wait or waited in vain. */
  public record Usage(long budget, long used, long waits, long timeouts) {}

  public Usage usage() {
    lock.lock();
    try {
      return new Usage(budget, used, waits, timeouts);
    } finally {
      lock.unlock();
    }
  }

  private long room() {
    return budget - used + (overdrawn == null ? 0 : overdrawn.held);
  }

  /** Cuts off the largest holder that has been silent for half the time that a waiter has. */
  private void cutOffStalled() {
    long now = System.nanoTime();
    Lease largest = null;
    for (Lease holder : holders) {
      long since = holder.readingSince;
      boolean stalled = since != NOT_READING && now - since > patienceNanos / 2;
      largest = (stalled && (largest == null || holder.held > largest.held)) ? holder : largest;
    }
    if (largest != null) {
      largest.readingSince = NOT_READING;
      Thread.startVirtualThread(largest.cut);
    }
  }

  /** One sender's share. Closing gives all of it back. */
  public final class Lease implements AutoCloseable {
    private long held;
    private volatile long readingSince = NOT_READING;
    private volatile Runnable cut = () -> {};

    private Lease() {}

    /** The sender's bytes, watched for a stall. The action must end a read that is blocked. */
    public InputStream watch(InputStream sent, Runnable cutConnection) {
      cut = cutConnection;
      return new FilterInputStream(sent) {
        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
          readingSince = System.nanoTime() | 1;
          try {
            return in.read(bytes, from, length);
          } finally {
            readingSince = NOT_READING;
          }
        }
      };
    }

    /** Takes memory that the sender cannot go on without, waiting for it if need be. */
    public void take(long bytes) throws UnavailableException {
      await(bytes, true);
    }

    /** Takes memory that is merely useful, if half of the budget stays free for what is needed. */
    boolean takeIfPlenty(long bytes) {
      lock.lock();
      try {
        boolean plenty = room() - bytes >= budget / 2;
        if (plenty) {
          charge(bytes);
        }
        return plenty;
      } finally {
        lock.unlock();
      }
    }

    private void await(long bytes, boolean mayOverdraw) throws UnavailableException {
      lock.lock();
      try {
        long start = System.nanoTime();
        for (boolean first = true; bytes > room() && overdrawn != this; first = false) {
          if (mayOverdraw && overdrawn == null) {
            overdrawn = this;
            freed.signalAll();
          } else {
            waits += first ? 1 : 0;
            pause(patienceNanos - (System.nanoTime() - start));
          }
        }
        charge(bytes);
      } finally {
        lock.unlock();
      }
    }

    @SuppressWarnings("WaitNotInLoop")
    private void pause(long nanosLeft) throws UnavailableException {
      if (nanosLeft <= 0) {
        timeouts++;
        throw new UnavailableException(
            "other requests held all memory for ingestion throughout -insert.maxQueueDuration;"
                + " send fewer at once, or give the server more memory",
            null);
      }
      cutOffStalled();
      try {
        var _ = freed.awaitNanos(Math.min(nanosLeft, patienceNanos / 8));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new UnavailableException("the server is stopping", e);
      }
    }

    private void charge(long bytes) {
      used += bytes;
      held += bytes;
      if (held > 0) {
        holders.add(this);
      } else {
        holders.remove(this);
      }
    }

    public void giveBack(long bytes) {
      lock.lock();
      try {
        charge(-Math.min(bytes, held));
        if (overdrawn == this && (used <= budget || held <= REQUEST_BYTES)) {
          overdrawn = null;
        }
        freed.signalAll();
      } finally {
        lock.unlock();
      }
    }

    @Override
    public void close() {
      giveBack(Long.MAX_VALUE);
    }
  }
}
