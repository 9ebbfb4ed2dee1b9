package dev.cordwood.query.exec;

import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The platform threads that all queries share. Lanes queue for them and take turns. */
public final class Workers implements AutoCloseable {
  /** A thousand pipes are a thousand nested cursors and layers. */
  private static final long STACK_BYTES = 8 << 20;

  private final ThreadPoolExecutor pool;

  public Workers(int threads) {
    pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Thread.ofPlatform().daemon().stackSize(STACK_BYTES).name("query-", 0).factory());
  }

  public int threads() {
    return pool.getCorePoolSize();
  }

  void submit(Runnable turn) {
    pool.execute(turn);
  }

  boolean othersWait() {
    return !pool.getQueue().isEmpty();
  }

  @Override
  public void close() {
    pool.close();
  }
}
