package dev.cordwood.query.sort;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A reader of {@linkplain Entry entries} in their order. */
@FunctionalInterface
interface Entries {
  byte @Nullable [] next();

  static Entries of(List<byte[]> sorted) {
    Iterator<byte[]> entries = sorted.iterator();
    return () -> entries.hasNext() ? entries.next() : null;
  }

  /** Merges by a balanced tree of two-way merges: one comparison for each level. */
  static Entries merging(List<Entries> sources) {
    if (sources.size() < 2) {
      return sources.isEmpty() ? () -> null : sources.getFirst();
    }
    Entries left = merging(sources.subList(0, sources.size() / 2));
    Entries right = merging(sources.subList(sources.size() / 2, sources.size()));
    return new Entries() {
      private byte @Nullable [] leftHead = left.next();
      private byte @Nullable [] rightHead = right.next();

      @Override
      public byte @Nullable [] next() {
        byte[] first = leftHead;
        if (first != null && (rightHead == null || Entry.compare(first, rightHead) <= 0)) {
          leftHead = left.next();
          return first;
        }
        first = rightHead;
        rightHead = first == null ? null : right.next();
        return first;
      }
    };
  }
}
