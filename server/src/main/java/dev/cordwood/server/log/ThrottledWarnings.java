package dev.cordwood.server.log;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Warnings that a client could otherwise cause without end. */
public final class ThrottledWarnings {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final class Throttle {
    long nextAt = System.nanoTime();
    long skipped;
  }

  private final System.Logger log;
  private final Map<String, Throttle> throttles = new HashMap<>();

  public ThrottledWarnings(System.Logger log) {
    this.log = log;
  }

  /** Logs at most one warning on each of a few fixed topics in five seconds. */
  public synchronized void warn(String topic, Supplier<String> message) {
    Throttle throttle = throttles.computeIfAbsent(topic, _ -> new Throttle());
    long now = System.nanoTime();
    if (now - throttle.nextAt < 0) {
      throttle.skipped++;
      return;
    }
    String others =
        throttle.skipped == 0 ? "" : " (and " + throttle.skipped + " more since the last warning)";
    log.log(System.Logger.Level.WARNING, message.get() + others);
    throttle.nextAt = now + QUIET_NANOS;
    throttle.skipped = 0;
  }
}
