package dev.cordwood.query.stats;

import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Some text with the {@link SortKeys} that it is ordered by. */
record Keyed(byte[] key, byte[] text) {
  static final Comparator<Keyed> ORDER = (a, b) -> Arrays.compareUnsigned(a.key, b.key);

  /** Appends the first items in order, which are JSON already, as a JSON array. */
  static void appendSortedArray(List<Keyed> items, long limit, ByteBuilder out) {
    out.append('[');
    int start = out.length();
    items.stream()
        .sorted(ORDER)
        .limit(limit)
        .forEach(
            item -> {
              if (out.length() > start) {
                out.append(',');
              }
              out.append(item.text);
            });
    out.append(']');
  }

  long retainedBytes() {
    return 80L + key.length + text.length;
  }
}
