package dev.cordwood.storage.task;

/** Running totals of one kind of background work. */
public final class WorkTally {
  private Totals totals = new Totals(0, 0, 0, 0);

  /** How many pieces of work have ended, and the rows, bytes and time of them all. */
  public record Totals(long count, long rows, long bytes, long nanos) {}

  /** Counts a piece of work that started at {@code beganNanoTime} and has just ended. */
  public synchronized void add(long rows, long bytes, long beganNanoTime) {
    long nanos = System.nanoTime() - beganNanoTime;
    totals =
        new Totals(
            totals.count + 1, totals.rows + rows, totals.bytes + bytes, totals.nanos + nanos);
  }

  public synchronized Totals totals() {
    return totals;
  }
}
