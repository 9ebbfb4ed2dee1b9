package dev.cordwood.storage.merge;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which parts of one day to merge, without touching a disk. Only neighbours are merged,
 * which keeps rows of equal time in their order of arrival. A merge has to grow its largest part by
 * some factor, so a row is rewritten at most log(largest part / flushed part) times to that base.
 */
final class MergePolicy {
  /** More inputs would need more memory for their current blocks. */
  static final int MOST_INPUTS = 16;

  /** Larger parts gain nothing, and make a merge need more time and free space. */
  static final long LARGEST_PART_BYTES = 1L << 30;

  /** Parts below this size count as equal: rewriting them costs less than opening them. */
  private static final long FLOOR_BYTES = 64 << 10;

  /** A day with more small parts than this is merged whatever the growth. */
  static final int CROWDED = 32;

  /** How much a merge has to achieve. */
  enum Urge {
    /** Rows are arriving: wait for a wide merge. */
    BUSY(8),
    /** No row has come for a while: tidy up, unless that is mostly copying one large part. */
    QUIET(1.5),
    /** Leave as few parts as possible. */
    FORCED(0);

    private final double leastGrowth;

    Urge(double leastGrowth) {
      this.leastGrowth = leastGrowth;
    }
  }

  /** A part's size, and whether it may be an input now. */
  record Candidate(long bytes, boolean available) {}

  /** The parts from index {@code from} up to {@code to}. */
  record Choice(int from, int to) {}

  private MergePolicy() {}

  static @Nullable Choice choose(List<Candidate> parts, Urge urge) {
    Choice choice = cheapest(parts, urge.leastGrowth);
    return choice == null && smallParts(parts) > CROWDED ? cheapest(parts, 0) : choice;
  }

  static long smallParts(List<Candidate> parts) {
    return parts.stream()
        .filter(part -> part.available && part.bytes <= LARGEST_PART_BYTES / 2)
        .count();
  }

  /** Of the merges that grow enough, the one that writes least for each part that it removes. */
  private static @Nullable Choice cheapest(List<Candidate> parts, double leastGrowth) {
    Choice best = null;
    double bestCost = Double.MAX_VALUE;
    for (int from = 0; from < parts.size(); from++) {
      long total = 0;
      long largest = 0;
      for (int last = from; last < Math.min(from + MOST_INPUTS, parts.size()); last++) {
        long bytes = Math.max(parts.get(last).bytes, FLOOR_BYTES);
        total += bytes;
        largest = Math.max(largest, bytes);
        if (!parts.get(last).available || total > LARGEST_PART_BYTES) {
          break;
        }
        boolean fullSize = total > LARGEST_PART_BYTES - largest && total >= 2 * largest;
        double cost = (double) total / (last - from);
        if (cost < bestCost && (total >= leastGrowth * largest || fullSize)) {
          best = new Choice(from, last + 1);
          bestCost = cost;
        }
      }
    }
    return best;
  }
}
