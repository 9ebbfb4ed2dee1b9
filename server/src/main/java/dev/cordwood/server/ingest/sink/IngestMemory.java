package dev.cordwood.server.ingest.sink;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the heap that all senders together hold in buffers and unfinished batches.
 *
 * <p>Senders that each hold some memory and wait for more would block each other for ever. So one
 * at a time may overdraw, and the true bound is the budget plus the largest line or body allowed.
 */
public final class IngestMemory {
  /** What a request holds from the start: its read buffers and a small batch. */
  public static final int REQUEST_BYTES = 256 << 10;

  private final long budget;
  private final Duration patience;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition freed = lock.newCondition();
  private long used;
  private @Nullable Lease overdrawn;
  private long waits;
  private long timeouts;

  public IngestMemory(long budget, Duration patience) {
    this.budget = Math.max(budget, REQUEST_BYTES);
    this.patience = patience;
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

  /** One sender's share. Closing gives all of it back. */
  public final class Lease implements AutoCloseable {
    private long held;
    private long heldBeforeOverdraft;

    private Lease() {}

    /** Takes memory that the sender cannot go on without, waiting for it if need be. */
    public void take(long bytes) throws UnavailableException {
      await(bytes, true);
    }

    /** Takes memory that is merely useful, if half of the budget stays free for what is needed. */
    boolean takeIfPlenty(long bytes) {
      lock.lock();
      try {
        boolean plenty = used + bytes <= budget / 2;
        if (plenty) {
          charge(bytes);
        }
        return plenty;
      } finally {
        lock.unlock();
      }
    }

    @SuppressWarnings("ReferenceEquality")
    private void await(long bytes, boolean mayOverdraw) throws UnavailableException {
      lock.lock();
      try {
        long nanos = TimeUnit.NANOSECONDS.convert(patience);
        for (boolean first = true; used + bytes > budget && overdrawn != this; first = false) {
          if (mayOverdraw && overdrawn == null) {
            overdrawn = this;
            heldBeforeOverdraft = held;
            break;
          }
          waits += first ? 1 : 0;
          if (nanos <= 0) {
            timeouts++;
            throw new UnavailableException(
                "other requests held all memory for ingestion throughout"
                    + " -insert.maxQueueDuration; send fewer at once, or give the server more"
                    + " memory",
                null);
          }
          nanos = freed.awaitNanos(nanos);
        }
        charge(bytes);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new UnavailableException("the server is stopping", e);
      } finally {
        lock.unlock();
      }
    }

    private void charge(long bytes) {
      used += bytes;
      held += bytes;
    }

    @SuppressWarnings("ReferenceEquality")
    public void giveBack(long bytes) {
      lock.lock();
      try {
        charge(-Math.min(bytes, held));
        if (overdrawn == this && (held <= heldBeforeOverdraft || used <= budget)) {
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
