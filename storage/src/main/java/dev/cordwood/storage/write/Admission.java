package dev.cordwood.storage.write;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Bounds the memory of rows that are not in a part yet: writers wait until a flush makes room. */
final class Admission {
  private final long limit;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private long used;
  private @Nullable Throwable obstacle;

  Admission(long limit) {
    this.limit = limit;
  }

  void acquire(long bytes) throws IOException {
    lock.lock();
    try {
      while (used >= limit) {
        if (obstacle != null) {
          throw new IOException(
              "memory is full of rows that cannot be flushed: " + obstacle.getMessage(), obstacle);
        }
        changed.await();
      }
      used += bytes;
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a flush");
    } finally {
      lock.unlock();
    }
  }

  /** Takes or gives back memory without waiting. */
  void adjust(long bytes) {
    lock.lock();
    try {
      used += bytes;
      if (bytes < 0) {
        changed.signalAll();
      }
    } finally {
      lock.unlock();
    }
  }

  /** While there is a reason why no flush will make room, writers fail instead of waiting. */
  void setObstacle(@Nullable Throwable reason) {
    lock.lock();
    try {
      obstacle = reason;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
