package dev.cordwood.storage.task;

import java.util.function.Consumer;

/** Running totals of one kind of background work. */
public final class WorkTally {
  private Totals totals = new Totals(0, 0, 0, 0);
  private Consumer<Totals> listener = _ -> {};

  /** How many pieces of work have ended, and the rows, bytes and time of them all. */
  public record Totals(long count, long rows, long bytes, long nanos) {}

  /** Counts a piece of work that started at {@code beganNanoTime} and has just ended. */
  public synchronized void add(long rows, long bytes, long beganNanoTime) {
    long nanos = System.nanoTime() - beganNanoTime;
    totals =
        new Totals(
            totals.count + 1, totals.rows + rows, totals.bytes + bytes, totals.nanos + nanos);
    listener.accept(new Totals(1, rows, bytes, nanos));
  }

  /** Replaces the one listener, which hears of each piece of work by itself. */
  public synchronized void listen(Consumer<Totals> replacement) {
    listener = replacement;
  }

  public synchronized Totals totals() {
    return totals;
  }
}
