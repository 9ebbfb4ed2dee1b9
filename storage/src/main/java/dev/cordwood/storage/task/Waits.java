package dev.cordwood.storage.task;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/**
 * Storage's threads are never interrupted, since an interrupt closes a file in the middle of a
 * sync. These waits keep a caller's interrupt away from them.
 */
public final class Waits {
  private Waits() {}

  public static ThreadFactory daemons(String name) {
    return Thread.ofPlatform().name("cordwood-" + name + "-", 1).daemon().factory();
  }

  public static Future<?> submit(ExecutorService executor, IoTask task) {
    return executor.submit(
        () -> {
          task.run();
          return null;
        });
  }

  /** The task's result, or its failure as it was thrown. */
  public static <T> T result(Future<T> task) throws IOException {
    try {
      return task.get();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting; the work goes on");
    } catch (ExecutionException e) {
      switch (e.getCause()) {
        case IOException failure -> throw failure;
        case RuntimeException failure -> throw failure;
        case Error failure -> throw failure;
        case null, default -> throw new IOException(e);
      }
    }
  }

  /** Lets the executor's tasks finish, and waits for them whatever happens to this thread. */
  public static void drain(ExecutorService executor) {
    executor.shutdown();
    boolean interrupted = false;
    while (!executor.isTerminated()) {
      try {
        executor.awaitTermination(1, TimeUnit.DAYS);
      } catch (InterruptedException _) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
