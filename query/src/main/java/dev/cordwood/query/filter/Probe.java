package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.TextColumn;
import java.util.List;

/**
 * Bytes to look for in a whole column at once.
 *
 * @param anyCase the bit that tells an ASCII letter's cases apart is ignored in every byte
 */
record Probe(byte[] bytes, boolean anyCase) {
  private static final int CASE_BIT = 0x20;

  /** Searching across the gaps pays while at least one row in this many is wanted. */
  private static final int DENSE = 3;

  /** Keeps the rows in which one of the probes may occur. */
  static int keepRows(List<Probe> probes, TextColumn column, int[] rows, int count) {
    if (count == 0) {
      return 0;
    }
    byte[] hits = new byte[count];
    boolean dense = rows[count - 1] - rows[0] < count * DENSE;
    for (Probe probe : probes) {
      if (dense) {
        probe.markInOnePass(column, rows, hits);
      } else {
        probe.markRowByRow(column, rows, hits);
      }
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      rows[kept] = rows[i];
      kept += hits[i];
    }
    return kept;
  }

  private void markInOnePass(TextColumn column, int[] rows, byte[] hits) {
    int[] offsets = column.offsets();
    int end = offsets[rows[hits.length - 1] + 1];
    for (int i = 0; i < hits.length; ) {
      int found = indexIn(column.data(), offsets[rows[i]], end);
      if (found < 0) {
        return;
      }
      while (offsets[rows[i] + 1] <= found) {
        i++;
      }
      if (offsets[rows[i]] <= found) {
        hits[i++] = 1;
      }
    }
  }

  private void markRowByRow(TextColumn column, int[] rows, byte[] hits) {
    int[] offsets = column.offsets();
    for (int i = 0; i < hits.length; i++) {
      if (hits[i] == 0 && indexIn(column.data(), offsets[rows[i]], offsets[rows[i] + 1]) >= 0) {
        hits[i] = 1;
      }
    }
  }

  private int indexIn(byte[] data, int from, int to) {
    if (!anyCase) {
      return Bytes.indexOf(data, from, to, bytes);
    }
    long caseBits = CASE_BIT * Bytes.EACH_BYTE;
    int lastOffset = bytes.length - 1;
    long first = (bytes[0] & 0xff) * Bytes.EACH_BYTE;
    long last = (bytes[lastOffset] & 0xff) * Bytes.EACH_BYTE;
    int at = from;
    for (; at + lastOffset <= to - Long.BYTES; at += Long.BYTES) {
      long differences =
          (Bytes.getLong(data, at) ^ first) | (Bytes.getLong(data, at + lastOffset) ^ last);
      for (long found = Bytes.zeroBytes(differences & ~caseBits); found != 0; found &= found - 1) {
        int start = at + (Long.numberOfTrailingZeros(found) >>> 3);
        if (isAt(data, start)) {
          return start;
        }
      }
    }
    for (; at + lastOffset < to; at++) {
      if (isAt(data, at)) {
        return at;
      }
    }
    return -1;
  }

  private boolean isAt(byte[] data, int start) {
    for (int i = 0; i < bytes.length; i++) {
      if (((data[start + i] ^ bytes[i]) & ~CASE_BIT) != 0) {
        return false;
      }
    }
    return true;
  }
}
