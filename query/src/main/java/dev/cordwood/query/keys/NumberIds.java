package dev.cordwood.query.keys;

import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A map from longs to numbers that are not negative, which is small because look-ups mostly wait
 * for memory. Keys that lie densely near zero index an array, and other keys of 32 bits share one
 * long with their ids.
 */
final class NumberIds {
  /** The objects of an empty table, apart from the content of its arrays. */
  static final int OVERHEAD = 128;

  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  /** Keeps keys that were made to collide from being slow. */
  private static final long SEED = ThreadLocalRandom.current().nextLong();

  /** The array may have so many places for each key in it. */
  private static final int MOST_SPREAD = 8;

  private static final int MOST_DIRECT_BITS = 24;

  private int[] directIdPlusOne = new int[0];
  private int directKeys;

  // Open addressing: a key above its id plus one. Zero is free.
  private long[] slots = new long[8];
  private int usedSlots;

  private final LongIds wide = new LongIds();

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from dropping the loads.
  private long loaded;

  /** The key's id, which becomes {@code newId} if it had none. */
  int putIfAbsent(long key, int newId) {
    int[] direct = directIdPlusOne;
    if (key < 0 || key >= direct.length) {
      return key >>> Integer.SIZE == 0 ? putHashed(key, newId) : wide.putIfAbsent(key, newId);
    }
    int found = direct[(int) key];
    if (found != 0) {
      return found - 1;
    }
    direct[(int) key] = newId + 1;
    directKeys++;
    return newId;
  }

  /**
   * Loads the place of a key into the cache. Unlike look-ups, which branch on what they find, many
   * of these can wait for memory at once.
   */
  void prefetch(long key) {
    loaded ^=
        key >= 0 && key < directIdPlusOne.length ? directIdPlusOne[(int) key] : slots[home(key)];
  }

  private int home(long key) {
    return (int) Bytes.mix(key ^ SEED, GOLDEN) & (slots.length - 1);
  }

  private int putHashed(long key, int newId) {
    int at = probe(key);
    if (slots[at] != 0) {
      return (int) slots[at] - 1;
    }
    slots[at] = (key << Integer.SIZE) | (newId + 1);
    if (++usedSlots * 2 > slots.length) {
      grow();
    }
    return newId;
  }

  /** The key's id, or -1. */
  int get(long key) {
    if (key >>> Integer.SIZE != 0) {
      return wide.get(key);
    }
    return (key < directIdPlusOne.length ? directIdPlusOne[(int) key] : (int) slots[probe(key)])
        - 1;
  }

  private int probe(long key) {
    long[] table = slots;
    int mask = table.length - 1;
    int at = home(key);
    while (table[at] != 0 && table[at] >>> Integer.SIZE != key) {
      at = (at + 1) & mask;
    }
    return at;
  }

  private void grow() {
    long[] old = slots;
    int[] keysByBits = keysByBits(old);
    int length = directIdPlusOne.length;
    int moving = 0;
    for (int bits = 0, below = 0; bits <= MOST_DIRECT_BITS; bits++) {
      below += keysByBits[bits];
      if (keysByBits[bits] > 0 && (long) (directKeys + below) * MOST_SPREAD >= 1 << bits) {
        length = 1 << bits;
        moving = below;
      }
    }
    if (moving > 0) {
      directIdPlusOne = Arrays.copyOf(directIdPlusOne, length);
    }
    directKeys += moving;
    usedSlots -= moving;
    slots = new long[Math.multiplyExact(Integer.highestOneBit(usedSlots | 2), 4)];
    refill(old);
  }

  private static int[] keysByBits(long[] table) {
    int[] counts = new int[Integer.SIZE + 1];
    for (long slot : table) {
      counts[Long.SIZE - Long.numberOfLeadingZeros(slot >>> Integer.SIZE)] += slot != 0 ? 1 : 0;
    }
    return counts;
  }

  private void refill(long[] old) {
    for (long slot : old) {
      long key = slot >>> Integer.SIZE;
      if (slot == 0) {
        continue;
      }
      if (key < directIdPlusOne.length) {
        directIdPlusOne[(int) key] = (int) slot;
      } else {
        slots[probe(key)] = slot;
      }
    }
  }

  long retainedBytes() {
    return 4L * directIdPlusOne.length + 8L * slots.length + wide.retainedBytes();
  }
}
