package dev.cordwood.server.select.request;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.http.HttpError;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Lets a limited number of searches run, in their order of arrival. One that waits for a slow
 * reader does not count, and goes on without asking when its reader does.
 */
final class Admission {
  /** A search whose writes have waited so long in all has a slow reader. */
  private static final long SLOW_NANOS = 100 * Durations.MILLISECOND;

  /** Nothing signals that a write has begun to wait, so the queue looks again this often. */
  private static final long RECHECK_NANOS = 50 * Durations.MILLISECOND;

  private final SearchFlags flags;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final Deque<Search> queue = new ArrayDeque<>();
  private final Set<Search> admitted = ConcurrentHashMap.newKeySet();
  final LongAdder waits = new LongAdder();
  final LongAdder timeouts = new LongAdder();

  Admission(SearchFlags flags) {
    this.flags = flags;
  }

  void enter(Search search, Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    lock.lock();
    try {
      queue.add(search);
      for (boolean first = true; !search.equals(queue.peek()) || !makeRoom(); first = false) {
        waits.add(first ? 1 : 0);
        search.checkCancelled();
        long left = deadline - System.nanoTime();
        if (left <= 0) {
          timeouts.increment();
          throw busy(patience);
        }
        var _ = changed.awaitNanos(Math.min(left, RECHECK_NANOS));
      }
      admitted.add(search);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new QueryException(QueryException.Kind.CANCELLED, "the query was interrupted", e);
    } finally {
      queue.remove(search);
      changed.signalAll();
      lock.unlock();
    }
  }

  void leave(Search search) {
    if (admitted.remove(search)) {
      lock.lock();
      try {
        changed.signalAll();
      } finally {
        lock.unlock();
      }
    }
  }

  long running() {
    return admitted.stream().filter(search -> !waitsForReader(search)).count();
  }

  String stateOf(Search search) {
    if (waitsForReader(search)) {
      return "waiting for its reader";
    }
    if (admitted.contains(search)) {
      return "running";
    }
    return search.queries().isEmpty() ? "queued" : "following";
  }

  private static boolean waitsForReader(Search search) {
    return search.reply().stalledNanos() > 0 && search.reply().waitedNanos() > SLOW_NANOS;
  }

  private boolean makeRoom() {
    if (admitted.size() < flags.maxConcurrent) {
      return true;
    }
    if (running() >= flags.maxConcurrent) {
      return false;
    }
    if (admitted.size() - flags.maxConcurrent < flags.maxStalled) {
      return true;
    }
    Search oldest = StalledReaders.cutLongest(admitted);
    return oldest != null && admitted.remove(oldest);
  }

  private HttpError busy(Duration patience) {
    return new HttpError(
        503,
        "the query could not start within %s because %d others are running; try again, or raise -search.maxConcurrentRequests or -search.maxQueueDuration"
            .formatted(Durations.format(patience.toNanos()), admitted.size()),
        Duration.ofSeconds(1));
  }
}
