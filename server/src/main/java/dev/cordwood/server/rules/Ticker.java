package dev.cordwood.server.rules;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Does a job again and again on a thread of its own, with a pause between. */
final class Ticker implements AutoCloseable {
  /** A request that is cut off may have arrived, and is then made twice. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  interface Job {
    void run() throws InterruptedException;
  }

  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread;

  Ticker(String name, Duration pause, Job job) {
    thread = Thread.ofVirtual().name(name).start(() -> repeat(name, pause, job));
  }

  private void repeat(String name, Duration pause, Job job) {
    try {
      do {
        try {
          job.run();
        } catch (RuntimeException | OutOfMemoryError e) {
          System.getLogger(Ticker.class.getName())
              .log(Level.ERROR, name + " failed, and goes on", e);
        }
      } while (!closing.await(pause.toNanos(), TimeUnit.NANOSECONDS));
    } catch (InterruptedException _) {
      // The server is stopping.
    }
  }

  @Override
  public void close() throws InterruptedException {
    closing.countDown();
    if (!thread.join(GRACE)) {
      thread.interrupt();
      thread.join();
    }
  }
}
