package dev.cordwood.query.keys;

import dev.cordwood.storage.bytes.Bytes;
import java.util.concurrent.ThreadLocalRandom;

/** A map from longs to numbers that are not negative, by open addressing. */
public final class LongIds {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  /** Keeps keys that were made to collide from being slow. */
  private static final long SEED = ThreadLocalRandom.current().nextLong();

  // A key, then its id plus one, so that a probe touches one cache line. An id of zero is free.
  private long[] slots = new long[16];
  private int size;

  /** The key's id, which becomes {@code newId} if it had none. */
  public int putIfAbsent(long key, int newId) {
    int at = probe(key);
    long found = slots[at + 1];
    if (found != 0) {
      return (int) (found - 1);
    }
    slots[at] = key;
    slots[at + 1] = newId + 1L;
    if (++size * 3L > slots.length) {
      grow();
    }
    return newId;
  }

  /** The key's id, or -1. */
  public int get(long key) {
    return (int) (slots[probe(key) + 1] - 1);
  }

  private int probe(long key) {
    long[] table = slots;
    int mask = table.length - 2;
    int at = (int) Bytes.mix(key ^ SEED, GOLDEN) & mask;
    while (table[at + 1] != 0 && table[at] != key) {
      at = (at + 2) & mask;
    }
    return at;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[Math.multiplyExact(old.length, 2)];
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] != 0) {
        int at = probe(old[from]);
        slots[at] = old[from];
        slots[at + 1] = old[from + 1];
      }
    }
  }

  public int size() {
    return size;
  }

  public long retainedBytes() {
    return 8L * slots.length;
  }
}
