package dev.cordwood.server.rules.config;

/**
 * When rules are evaluated, in nanoseconds. Their times are the multiples of the interval since
 * 1970, plus the offset, so they do not depend on when a server started. Each is due after the
 * delay.
 */
public record Schedule(long interval, long offset, long delay) {
  public long newestDue(long now) {
    return after(now - delay) - interval;
  }

  /** The first of the times that is later than {@code time}. */
  public long after(long time) {
    return time - Math.floorMod(time - offset, interval) + interval;
  }
}
