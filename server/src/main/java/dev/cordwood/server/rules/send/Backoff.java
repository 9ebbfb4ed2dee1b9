package dev.cordwood.server.rules.send;

import dev.cordwood.query.value.Durations;
import java.time.Duration;

/** The pause after a failure, which doubles from a second until something works. */
final class Backoff {
  private final long longest;
  private long failedAt;
  private long doubled;
  private long pause;

  Backoff(Duration longest) {
    this.longest = longest.toNanos();
  }

  /** A clock that is set back ends the pause. */
  boolean isPausing(long now) {
    return now >= failedAt && now - failedAt < pause;
  }

  void fail(long now, Duration atLeast) {
    failedAt = now;
    doubled = Math.clamp(2 * doubled, Durations.SECOND, longest);
    pause = Math.max(doubled, atLeast.toNanos());
  }

  void reset() {
    doubled = 0;
    pause = 0;
  }
}
