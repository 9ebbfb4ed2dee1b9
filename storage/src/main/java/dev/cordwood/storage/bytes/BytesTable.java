package dev.cordwood.storage.bytes;

import java.util.Arrays;

/** Numbers byte strings 0, 1, 2... in order of first appearance, with no object per string. */
public final class BytesTable {
  private final ByteBuilder data = new ByteBuilder();
  private int[] offsets = new int[9];
  private int size;

  // Open addressing. A slot holds 32 bits of the hash above the id plus one; zero is free.
  private long[] slots = new long[16];
  private int usedSlots;

  /** The id of the string, which is {@link #size} before the call if the string is new. */
  public int add(byte[] bytes, int from, int to) {
    int hash = (int) Bytes.hash(bytes, from, to);
    int at = probe(hash, bytes, from, to);
    if (slots[at] != 0) {
      return (int) slots[at] - 1;
    }
    int id = addUnindexed(bytes, from, to);
    slots[at] = (long) hash << 32 | (id + 1);
    if (++usedSlots * 2 > slots.length) {
      growSlots();
    }
    return id;
  }

  public int add(Slice value) {
    return add(value.bytes(), value.from(), value.to());
  }

  /** Gives the string a new id without looking for it; later look-ups will not find this copy. */
  public int addUnindexed(byte[] bytes, int from, int to) {
    if (size + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * size + 1);
    }
    data.append(bytes, from, to);
    offsets[size + 1] = data.length();
    return size++;
  }

  /** The id of the string, or -1. */
  public int find(byte[] bytes, int from, int to) {
    return (int) slots[probe((int) Bytes.hash(bytes, from, to), bytes, from, to)] - 1;
  }

  private int probe(int hash, byte[] bytes, int from, int to) {
    int mask = slots.length - 1;
    for (int at = hash & mask; ; at = (at + 1) & mask) {
      long slot = slots[at];
      if (slot == 0 || ((int) (slot >>> 32) == hash && holds((int) slot - 1, bytes, from, to))) {
        return at;
      }
    }
  }

  /** Whether the string numbered {@code id} equals the range. */
  public boolean holds(int id, byte[] bytes, int from, int to) {
    return Bytes.equal(data.array(), offsets[id], offsets[id + 1], bytes, from, to);
  }

  private void growSlots() {
    long[] old = slots;
    slots = new long[old.length * 2];
    int mask = slots.length - 1;
    for (long slot : old) {
      if (slot != 0) {
        int at = (int) (slot >>> 32) & mask;
        while (slots[at] != 0) {
          at = (at + 1) & mask;
        }
        slots[at] = slot;
      }
    }
  }

  public void read(int id, Slice into) {
    into.set(data.array(), offsets[id], offsets[id + 1]);
  }

  public int size() {
    return size;
  }

  /** All strings end to end, valid until the next add. */
  public byte[] data() {
    return data.array();
  }

  /** Where each string starts in {@link #data}, and at {@link #size} where the last one ends. */
  public int[] offsets() {
    return offsets;
  }

  public long retainedBytes() {
    return data.array().length + 4L * offsets.length + 8L * slots.length;
  }

  /** Forgets all strings and keeps the memory. */
  public void clear() {
    if (usedSlots > 0) {
      Arrays.fill(slots, 0);
    }
    data.clear();
    size = 0;
    usedSlots = 0;
  }
}
