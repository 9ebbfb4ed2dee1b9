package dev.cordwood.query.stats;

import dev.cordwood.storage.column.NumberColumn;

/**
 * Counts the decimals near zero that have one number of digits after the point, without hashing.
 */
final class SmallDecimals {
  private static final int LIMIT = 1 << 13;

  static final long BYTES = (long) Long.BYTES * LIMIT;

  /** A {@link DecimalCounts} of so many entries takes half as much memory already. */
  static final int WORTH_ENTRIES = LIMIT / 8;

  private final int scale;
  private final long[] countByUnits = new long[LIMIT];

  SmallDecimals(int scale) {
    this.scale = scale;
  }

  int scale() {
    return scale;
  }

  /**
   * Counts what it can of {@code rows[from, to)}, and returns how many it put into {@code left}.
   */
  int add(NumberColumn column, int[] rows, int from, int to, int[] left) {
    long[] values = column.values();
    int leftCount = 0;
    for (int i = from; i < to; i++) {
      int row = rows[i];
      long units = values[row];
      if (units >= 0 && units < LIMIT && column.format(row) == scale) {
        countByUnits[(int) units]++;
      } else {
        left[leftCount++] = row;
      }
    }
    return leftCount;
  }

  /** Adds the counts of another of the same scale, and returns their sum. */
  long addAll(SmallDecimals other) {
    long total = 0;
    for (int units = 0; units < LIMIT; units++) {
      countByUnits[units] += other.countByUnits[units];
      total += other.countByUnits[units];
    }
    return total;
  }

  void addTo(DecimalCounts counts) {
    for (int units = 0; units < LIMIT; units++) {
      if (countByUnits[units] != 0) {
        counts.add(DecimalCodes.code(units, scale, scale), countByUnits[units]);
      }
    }
  }
}
