package dev.cordwood.query.exec;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Whether a query may go on: its first failure, and a clock that stops while its reader stalls. */
public final class Control {
  private final long timeoutNanos;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile Runnable onFailure = () -> {};

  // Written by the query's own thread alone.
  private volatile long started = System.nanoTime();
  private volatile long pausedAt;
  private volatile boolean paused;

  public Control(Duration timeout) {
    this.timeoutNanos = TimeUnit.NANOSECONDS.convert(timeout);
  }

  /** Stops the query from any thread. Only the first cause counts. */
  public void fail(Throwable cause) {
    if (failure.compareAndSet(null, cause)) {
      onFailure.run();
    }
  }

  /** Throws if the query has failed or is out of time. Long loops call this now and then. */
  public void check() {
    if (nanosLeft() <= 0) {
      fail(QueryException.timedOut(timeoutNanos));
    }
    switch (failure.get()) {
      case null -> {}
      case OutOfMemoryError e ->
          throw new QueryException(
              QueryException.Kind.TOO_LARGE, "the server ran out of memory during the query", e);
      case StackOverflowError e ->
          throw new QueryException(
              QueryException.Kind.TOO_LARGE, "the query is too deeply nested to run", e);
      case RuntimeException e -> throw e;
      case Error e -> throw e;
      case Throwable e -> throw new IllegalStateException(e);
    }
  }

  /** What is left of its limit. */
  public Duration timeLeft() {
    return Duration.ofNanos(Math.max(0, nanosLeft()));
  }

  /** How long the query has run, not counting its waits for the reader. */
  public long elapsedNanos() {
    return (paused ? pausedAt : System.nanoTime()) - started;
  }

  /** Runs an action, on the query's own thread, whose time is not the query's. */
  public void offTheClock(Runnable action) {
    long from = System.nanoTime();
    pausedAt = from;
    paused = true;
    try {
      action.run();
    } finally {
      started = System.nanoTime() - (from - started);
      paused = false;
    }
  }

  boolean hasFailed() {
    return failure.get() != null;
  }

  long nanosLeft() {
    return timeoutNanos - Math.max(0, elapsedNanos());
  }

  void onFailure(Runnable action) {
    onFailure = action;
  }
}
