package dev.cordwood.query.filter;

import java.util.Arrays;

/** Operations on the first {@code count} items of an ascending array of row numbers. */
final class Rows {
  /** With this many rows for each entry, finding the unused entries costs more than it saves. */
  private static final int ROWS_PER_BUSY_ENTRY = 8;

  private Rows() {}

  static int[] upTo(int end) {
    int[] all = new int[end];
    for (int i = 0; i < end; i++) {
      all[i] = i;
    }
    return all;
  }

  /** A table of {@code size} with a 1 at each of the first {@code count} places. */
  static byte[] marks(int[] places, int count, int size) {
    byte[] marks = new byte[size];
    for (int i = 0; i < count; i++) {
      marks[places[i]] = 1;
    }
    return marks;
  }

  /** The codes below {@code entries} that the rows may have, ascending. */
  static int[] codesInUse(char[] codes, int entries, int[] rows, int count) {
    if (count / ROWS_PER_BUSY_ENTRY >= entries) {
      return upTo(entries);
    }
    int[] inUse = new int[entries];

    for (int i = 0; i < count; i++) {
      inUse[codes[rows[i]]] = 1;
    }
    int found = 0;
    for (int code = 0; code < entries; code++) {
      int used = inUse[code];
      inUse[found] = code;
      found += used;
    }
    return Arrays.copyOf(inUse, found);
  }

  /** Keeps the rows whose code is marked with 1, and returns how many they are. */
  static int keepMarkedCodes(char[] codes, byte[] marks, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      // Always store: scattered matches would defeat branch prediction.
      rows[kept] = row;
      kept += marks[codes[row]];
    }
    return kept;
  }

  /** Removes {@code unwanted}, which are all among the rows, and returns how many remain. */
  static int remove(int[] unwanted, int unwantedCount, int[] rows, int count) {
    int kept = 0;
    int i = 0;
    for (; i - kept < unwantedCount; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += row == unwanted[i - kept] ? 0 : 1;
    }
    System.arraycopy(rows, i, rows, kept, count - i);
    return count - unwantedCount;
  }
}
