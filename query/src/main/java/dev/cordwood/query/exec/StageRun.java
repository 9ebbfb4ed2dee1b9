package dev.cordwood.query.exec;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs the lanes of one stage on the pool while the query's own thread takes their results. When
 * results pile up, lanes are set aside instead of blocking, so a slow reader holds no pool thread.
 */
final class StageRun<T> {
  private static final long TURN_NANOS = 2_000_000;
  private static final long IDLE_NANOS = 5_000_000;
  private static final int RESULTS_PER_LANE = 3;

  private final Workers workers;
  private final Control control;
  private final int capacity;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Deque<T> results = new ArrayDeque<>();
  private final List<Lane<T>> setAside = new ArrayList<>();

  /** The lanes that are on the pool or in its queue. */
  private int active;

  private StageRun(Workers workers, Control control, int lanes) {
    this.workers = workers;
    this.control = control;
    this.capacity = RESULTS_PER_LANE * lanes;
  }

  /** Returns, or throws the query's failure, only once no lane runs: they use its snapshot. */
  static <T> void run(Workers workers, Control control, List<Lane<T>> lanes, Receiver<T> receiver) {
    StageRun<T> stage = new StageRun<>(workers, control, lanes.size());
    stage.setAside.addAll(lanes);
    control.onFailure(stage::wake);
    try {
      stage.deliver(receiver);
    } catch (RuntimeException | Error e) {
      control.fail(e);
    } finally {
      stage.awaitLanes();
    }
    control.check();
  }

  private void deliver(Receiver<T> receiver) {
    boolean unflushed = false;
    while (true) {
      T result = take(unflushed ? IDLE_NANOS : Long.MAX_VALUE);
      if (result != null) {
        control.offTheClock(() -> receiver.accept(result));
      } else if (hasEnded()) {
        return;
      } else {
        control.offTheClock(receiver::idle);
      }
      unflushed = result != null;
    }
  }

  /** The next result; null at the end, or if none came in time. */
  private @Nullable T take(long patience) {
    lock.lock();
    try {
      for (long left = patience; ; ) {
        control.check();
        T result = results.poll();
        if (results.size() <= capacity / 2) {
          resumeLanes();
        }
        if (result != null || active == 0 || left <= 0) {
          return result;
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

  private void resumeLanes() {
    while (!setAside.isEmpty()) {
      Lane<T> lane = setAside.removeLast();
      workers.submit(() -> takeTurn(lane));
      active++;
    }
  }

  private void takeTurn(Lane<T> lane) {
    Consumer<T> offer = this::offer;
    long started = System.nanoTime();
    try {
      while (!control.hasFailed() && lane.advance(offer)) {
        if (stepAsideIfFull(lane)) {
          return;
        }
        if (System.nanoTime() - started > TURN_NANOS && workers.othersWait()) {
          workers.submit(() -> takeTurn(lane));
          return;
        }
      }
    } catch (RuntimeException | Error e) {
      control.fail(e);
    }
    locked(this::leave);
  }

  private void offer(T result) {
    locked(
        () -> {
          results.add(result);
          changed.signal();
        });
  }

  private boolean stepAsideIfFull(Lane<T> lane) {
    lock.lock();
    try {
      boolean full = results.size() >= capacity;
      if (full) {
        setAside.add(lane);
        leave();
      }
      return full;
    } finally {
      lock.unlock();
    }
  }

  private void leave() {
    if (--active == 0) {
      changed.signal();
    }
  }

  private boolean hasEnded() {
    lock.lock();
    try {
      return active == 0 && setAside.isEmpty() && results.isEmpty();
    } finally {
      lock.unlock();
    }
  }

  private void wake() {
    locked(changed::signal);
  }

  private void awaitLanes() {
    locked(
        () -> {
          while (active > 0) {
            changed.awaitUninterruptibly();
          }
        });
  }

  private void locked(Runnable action) {
    lock.lock();
    try {
      action.run();
    } finally {
      lock.unlock();
    }
  }
}
