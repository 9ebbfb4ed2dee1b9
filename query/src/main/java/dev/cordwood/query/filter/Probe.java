package dev.cordwood.query.filter;

import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.TemplateList;
import dev.cordwood.storage.column.TextColumn;
import java.util.List;

/** Bytes to look for in a whole column at once. */
final class Probe {
  private static final int CASE_BIT = 0x20;

  /** Searching across the gaps pays while at least one row in this many is wanted. */
  private static final int DENSE = 3;

  /** The bytes that are frequent in logs, the most frequent last. */
  private static final String COMMON = "kvwbyf-_/=,ghpmu21:\".dclr0snioat e";

  private final byte[] bytes;

  /** The bits of each byte that have to be equal. */
  private final long significant;

  // A search tests these two places first, sixteen starts at a time.
  private final int rarest;
  private final int nextRarest;

  /** With {@code anyCase}, the bit that tells ASCII cases apart is ignored in every byte. */
  Probe(byte[] bytes, boolean anyCase) {
    this.bytes = bytes;
    significant = anyCase ? ~(CASE_BIT * Bytes.EACH_BYTE) : -1;
    rarest = rarestPlace(bytes, -1);
    nextRarest = rarestPlace(bytes, rarest);
  }

  private static int rarestPlace(byte[] bytes, int taken) {
    int best = bytes.length - 1;
    for (int at = best; at >= 0; at--) {
      if (best == taken || (at != taken && frequency(bytes[at]) < frequency(bytes[best]))) {
        best = at;
      }
    }
    return best;
  }

  private static int frequency(byte b) {
    // The first byte of a longer character is shared by its whole alphabet.
    return (b & 0xc0) == 0xc0 ? COMMON.length() : COMMON.indexOf(Character.toLowerCase(b));
  }

  boolean maySpanPieces() {
    return TemplateList.nextCut(bytes, 0, bytes.length) < bytes.length;
  }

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
    int lastStart = to - bytes.length;
    long first = (bytes[rarest] & 0xff) * Bytes.EACH_BYTE;
    long second = (bytes[nextRarest] & 0xff) * Bytes.EACH_BYTE;
    // The search may read beyond the range while the array lasts, which spares short rows a tail.
    int wordsEnd = Math.min(lastStart, data.length - bytes.length - 2 * Long.BYTES);
    int at = from;
    while (at <= wordsEnd) {
      long low = 0;
      long high = 0;
      for (; at <= wordsEnd && (low | high) == 0; at += 2 * Long.BYTES) {
        low = candidates(data, at, first, second);
        high = candidates(data, at + Long.BYTES, first, second);
      }
      int found = firstMatch(data, at - 2 * Long.BYTES, low);
      found = found >= 0 ? found : firstMatch(data, at - Long.BYTES, high);
      if (found >= 0) {
        return found <= lastStart ? found : -1;
      }
    }
    for (; at <= lastStart; at++) {
      if (isAt(data, at)) {
        return at;
      }
    }
    return -1;
  }

  /** Sets the top bit for each of eight starts that has the two rare bytes, and for a few more. */
  private long candidates(byte[] data, int at, long first, long second) {
    long differences =
        ((Bytes.getLong(data, at + rarest) ^ first)
                | (Bytes.getLong(data, at + nextRarest) ^ second))
            & significant;
    return (differences - Bytes.EACH_BYTE) & ~differences & Bytes.HIGH_BITS;
  }

  private int firstMatch(byte[] data, int at, long candidates) {
    for (long rest = candidates; rest != 0; rest &= rest - 1) {
      int start = at + (Long.numberOfTrailingZeros(rest) >>> 3);
      if (isAt(data, start)) {
        return start;
      }
    }
    return -1;
  }

  private boolean isAt(byte[] data, int start) {
    for (int i = 0; i < bytes.length; i++) {
      if (((data[start + i] ^ bytes[i]) & significant) != 0) {
        return false;
      }
    }
    return true;
  }
}
