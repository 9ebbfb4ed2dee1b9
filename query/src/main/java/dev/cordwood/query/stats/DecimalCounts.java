package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.Bytes;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * How often each of the {@link DecimalCodes} was seen. Beyond {@link #MOST_ENTRIES} distinct ones,
 * codes that differ only in their lowest bits share an entry, and the least of them stands for it.
 * It ignores as few bits as it can, so its content does not depend on the order of the values.
 */
final class DecimalCounts {
  static final int MOST_ENTRIES = 12_288;

  // Open addressing: a code, then its count. A count of zero is free.
  private long[] slots = new long[4];
  private int entries;
  private int ignoredBits;

  /** Takes an entry. */
  @FunctionalInterface
  interface Visitor {
    void entry(long code, long count);
  }

  void add(long code, long count) {
    int mask = slots.length - 2;
    long bucket = code >> ignoredBits;
    int at = (int) Bytes.mix(bucket, 0x9e3779b97f4a7c15L) & mask;
    while (slots[at + 1] != 0) {
      if (slots[at] >> ignoredBits == bucket) {
        slots[at] = Math.min(slots[at], code);
        slots[at + 1] += count;
        return;
      }
      at = (at + 2) & mask;
    }
    slots[at] = code;
    slots[at + 1] = count;
    if (++entries > MOST_ENTRIES) {
      ignore(bitsToFit());
    } else if (entries * 8 > slots.length * 3) {
      rebuild(2 * slots.length);
    }
  }

  /** Two neighbours join once their highest differing bit is ignored. */
  private int bitsToFit() {
    long[] codes = sortedCodes();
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
    forEach(old, this::add);
  }

  void forEach(Visitor visitor) {
    forEach(slots, visitor);
  }

  private static void forEach(long[] table, Visitor visitor) {
    for (int at = 0; at < table.length; at += 2) {
      if (table[at + 1] != 0) {
        visitor.entry(table[at], table[at + 1]);
      }
    }
  }

  int size() {
    return entries;
  }

  /** The code at a place, from zero, among all that were added in order. */
  long codeAt(long place) {
    long[] codes = sortedCodes();
    long[] counts = new long[codes.length];
    forEach((code, count) -> counts[Arrays.binarySearch(codes, code)] = count);
    int at = 0;
    for (long left = place; left >= counts[at]; at++) {
      left -= counts[at];
    }
    return codes[at];
  }

  private long[] sortedCodes() {
    LongStream.Builder codes = LongStream.builder();
    forEach((code, _) -> codes.add(code));
    return codes.build().sorted().toArray();
  }

  long retainedBytes() {
    return 8L * slots.length;
  }
}
