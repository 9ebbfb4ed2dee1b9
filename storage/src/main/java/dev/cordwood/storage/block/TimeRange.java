package dev.cordwood.storage.block;

import dev.cordwood.storage.column.Rfc3339;

/** Nanoseconds since 1970 from {@code min} to {@code max}, both included. */
public record TimeRange(long min, long max) {
  public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

  /** From the earliest to the latest of the times. */
  public static TimeRange spanning(long[] times) {
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (long time : times) {
      min = Math.min(min, time);
      max = Math.max(max, time);
    }
    return new TimeRange(min, max);
  }

  public boolean isEmpty() {
    return min > max;
  }

  public boolean contains(long time) {
    return time >= min && time <= max;
  }

  public boolean encloses(TimeRange other) {
    return other.min >= min && other.max <= max;
  }

  public boolean overlaps(TimeRange other) {
    return Math.max(min, other.min) <= Math.min(max, other.max);
  }

  public TimeRange intersect(TimeRange other) {
    long start = Math.max(min, other.min);
    long end = Math.min(max, other.max);
    return new TimeRange(start, end);
  }

  /** The smallest range that holds both. */
  public TimeRange span(TimeRange other) {
    return new TimeRange(Math.min(min, other.min), Math.max(max, other.max));
  }

  /** The range in words, for messages. */
  public String describe() {
    return "from " + Rfc3339.format(min) + " to " + Rfc3339.format(max);
  }
}
