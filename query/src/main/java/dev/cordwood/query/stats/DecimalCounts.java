package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * How often each of the {@link DecimalCodes} was seen. Beyond {@link #MOST_ENTRIES} distinct ones,
 * codes that differ only in their lowest bits share an entry, and the least of them stands for it.
 * It ignores as few bits as it can, so its content does not depend on the order of the values.
 */
final class DecimalCounts {
  /**
   * What fills three quarters of a table, so that it is exceeded just when the table would grow.
   */
  static final int MOST_ENTRIES = 12_288;

  // Open addressing: a code, then its count. A count of zero is free.
  private long[] slots = new long[4];
  private int entries;
  private int ignoredBits;

  /** With one hash for all, another's entries would come in the order of the slots and pile up. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  /** Takes an entry. */
  @FunctionalInterface
  interface Visitor {
    void entry(long code, long count);
  }

  void add(long code, long count) {
    if (put(code, count) && entries * 8 > slots.length * 3) {
      makeRoom();
    }
  }

  /** Returns whether the entry is new. */
  private boolean put(long code, long count) {
    long[] table = slots;
    int mask = table.length - 2;
    long bucket = code >> ignoredBits;
    int at = (int) Bytes.mix(bucket ^ seed, 0x9e3779b97f4a7c15L) & mask;
    while (table[at + 1] != 0) {
      if (table[at] >> ignoredBits == bucket) {
        table[at] = Math.min(table[at], code);
        table[at + 1] += count;
        return false;
      }
      at = (at + 2) & mask;
    }
    table[at] = code;
    table[at + 1] = count;
    entries++;
    return true;
  }

  private void makeRoom() {
    if (entries <= MOST_ENTRIES) {
      rebuild(2 * slots.length);
      return;
    }
    // Once entries have joined, one more bit mostly does it, and that saves a sort.
    if (ignoredBits > 0) {
      ignore(ignoredBits + 1);
    }
    if (entries > MOST_ENTRIES) {
      ignore(bitsToFit());
    }
  }

  /** Two neighbours join once their highest differing bit is ignored. */
  private int bitsToFit() {
    long[] codes = column(0);
    Arrays.sort(codes);
    int bits = Long.SIZE - 1;
    for (int i = 1; i < codes.length; i++) {
      bits = Math.min(bits, Long.SIZE - Long.numberOfLeadingZeros(codes[i - 1] ^ codes[i]));
    }
    return bits;
  }

  int ignoredBits() {
    return ignoredBits;
  }

  /** Ignores at least so many bits from now on. */
  void ignore(int bits) {
    if (bits > ignoredBits) {
      ignoredBits = bits;
      rebuild(slots.length);
    }
  }

  private void rebuild(int length) {
    long[] old = slots;
    slots = new long[length];
    entries = 0;
    for (int at = 0; at < old.length; at += 2) {
      if (old[at + 1] != 0) {
        put(old[at], old[at + 1]);
      }
    }
  }

  void forEach(Visitor visitor) {
    for (int at = 0; at < slots.length; at += 2) {
      if (slots[at + 1] != 0) {
        visitor.entry(slots[at], slots[at + 1]);
      }
    }
  }

  int size() {
    return entries;
  }

  /** The code at a place, from zero, among all that were added in order. */
  long codeAt(long place) {
    long[] codes = column(0);
    long[] counts = column(1);
    long left = place;
    for (int candidates = entries; ; ) {
      int chosen = ThreadLocalRandom.current().nextInt(candidates);
      long pivot = codes[chosen];
      long below = countBelow(codes, counts, candidates, pivot);
      if (left < below) {
        candidates = keepBetween(codes, counts, candidates, Long.MIN_VALUE, pivot);
      } else if (left < below + counts[chosen]) {
        return pivot;
      } else {
        left -= below + counts[chosen];
        candidates = keepBetween(codes, counts, candidates, pivot, Long.MAX_VALUE);
      }
    }
  }

  private static long countBelow(long[] codes, long[] counts, int size, long limit) {
    long below = 0;
    for (int i = 0; i < size; i++) {
      below += codes[i] < limit ? counts[i] : 0;
    }
    return below;
  }

  private static int keepBetween(long[] codes, long[] counts, int size, long after, long before) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      long code = codes[i];
      codes[kept] = code;
      counts[kept] = counts[i];
      kept += code > after && code < before ? 1 : 0;
    }
    return kept;
  }

  /** The codes of all entries at offset 0, or their counts at offset 1. */
  private long[] column(int offset) {
    long[] values = new long[entries];
    for (int at = 0, found = 0; found < values.length; at += 2) {
      values[found] = slots[at + offset];
      found += slots[at + 1] != 0 ? 1 : 0;
    }
    return values;
  }

  long retainedBytes() {
    return 8L * slots.length;
  }
}
