package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Batches that other threads bring to a query, in a short queue for each sender. A sender waits
 * while its queue is full, and only the query's own thread takes.
 */
public final class Inbox {
  private static final int QUEUE_BATCHES = 4;
  private static final long IDLE_NANOS = 5_000_000;

  private record Parcel(Batch batch, long bytes) {}

  private final Execution execution;
  private final MemoryBudget.Reservation memory;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final List<Sender> senders;
  private boolean woken;
  private boolean closed;

  public Inbox(int senderCount, Execution execution) {
    this.execution = execution;
    this.memory = execution.reserve("the answers of the storage nodes");
    this.senders = Stream.generate(Sender::new).limit(senderCount).toList();
    execution.onClose(() -> change(() -> closed = true));
  }

  /** One thread's end of the inbox. */
  public final class Sender {
    private final Deque<Parcel> queue = new ArrayDeque<>();
    private boolean begun;
    private boolean ended;

    /** No batch of any sender is taken until all have begun. */
    public void begin() {
      change(() -> begun = true);
    }

    public void put(Batch batch) throws InterruptedException {
      Parcel parcel = new Parcel(batch, batch.retainedBytes());
      lock.lock();
      try {
        while (queue.size() >= QUEUE_BATCHES && !closed) {
          changed.await();
        }
        if (closed) {
          throw new InterruptedException();
        }
        memory.grow(parcel.bytes);
        queue.add(parcel);
        changed.signalAll();
      } finally {
        lock.unlock();
      }
    }

    public void end() {
      change(() -> begun = ended = true);
    }

    private boolean isDrained() {
      return ended && queue.isEmpty();
    }

    private Batch remove() {
      Parcel parcel = queue.remove();
      memory.grow(-parcel.bytes);
      changed.signalAll();
      return parcel.batch;
    }
  }

  public Sender sender(int number) {
    return senders.get(number);
  }

  /** Makes the next {@link #takeAny} return, with or without batches. */
  public void wake() {
    change(() -> woken = true);
  }

  /** One sender's next batch, or null after its last. */
  public @Nullable Batch take(int number) {
    Sender sender = senders.get(number);
    return when(
        () -> sender.ended || !sender.queue.isEmpty(),
        () -> sender.isDrained() ? null : sender.remove());
  }

  /** The batches that have come, each sender's in their order; null after the last. */
  public @Nullable List<Batch> takeAny() {
    return when(
        () ->
            woken
                || senders.stream().allMatch(Sender::isDrained)
                || senders.stream().anyMatch(sender -> !sender.queue.isEmpty()),
        () -> {
          woken = false;
          if (senders.stream().allMatch(Sender::isDrained)) {
            return null;
          }
          List<Batch> batches = new ArrayList<>();
          for (Sender sender : senders) {
            while (!sender.queue.isEmpty()) {
              batches.add(sender.remove());
            }
          }
          return batches;
        });
  }

  private <T> @Nullable T when(BooleanSupplier ready, Supplier<@Nullable T> result) {
    execution.control().onFailure(() -> change(() -> {}));
    if (!await(ready, IDLE_NANOS)) {
      execution.idle();
      var _ = await(ready, Long.MAX_VALUE);
    }
    lock.lock();
    try {
      return result.get();
    } finally {
      lock.unlock();
    }
  }

  private boolean await(BooleanSupplier ready, long patience) {
    Control control = execution.control();
    lock.lock();
    try {
      for (long left = patience; ; ) {
        control.check();
        if (senders.stream().allMatch(sender -> sender.begun) && ready.getAsBoolean()) {
          return true;
        } else if (left <= 0) {
          return false;
        }
        long wait = Math.min(left, control.nanosLeft());
        left -= wait - changed.awaitNanos(wait);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new QueryException(QueryException.Kind.CANCELLED, "the query was interrupted", e);
    } finally {
      lock.unlock();
    }
  }

  private void change(Runnable action) {
    lock.lock();
    try {
      action.run();
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
