package dev.cordwood.query.regex;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** An immutable set of code points. */
final class CharSet {
  private static final int LIMIT = Character.MAX_CODE_POINT + 1;

  static final CharSet ANY = range(0, Character.MAX_CODE_POINT);

  /** Ascending places where membership flips; the first one turns it on. */
  private final int[] bounds;

  private final long[] ascii = new long[2];

  private CharSet(int[] bounds) {
    this.bounds = bounds;
    for (int i = 0; i < bounds.length && bounds[i] < 0x80; i += 2) {
      for (int c = bounds[i]; c < Math.min(bounds[i + 1], 0x80); c++) {
        ascii[c >> 6] |= 1L << c;
      }
    }
  }

  static CharSet of(int codePoint) {
    return range(codePoint, codePoint);
  }

  static CharSet range(int first, int last) {
    return new CharSet(new int[] {first, last + 1});
  }

  /** The ranges given as ascending pairs of first and last character, such as {@code "09az"}. */
  static CharSet ranges(String pairs) {
    return new CharSet(
        IntStream.range(0, pairs.length()).map(i -> pairs.charAt(i) + i % 2).toArray());
  }

  static CharSet where(IntPredicate member) {
    IntStream.Builder bounds = IntStream.builder();
    boolean inside = false;
    for (int c = 0; c <= LIMIT; c++) {
      if (inside != (c < LIMIT && member.test(c))) {
        bounds.add(c);
        inside = !inside;
      }
    }
    return new CharSet(bounds.build().toArray());
  }

  static CharSet union(Collection<CharSet> sets) {
    long[] ranges = new long[sets.stream().mapToInt(set -> set.bounds.length / 2).sum()];
    int count = 0;
    for (CharSet set : sets) {
      for (int i = 0; i < set.bounds.length; i += 2) {
        ranges[count++] = (long) set.bounds[i] << 32 | set.bounds[i + 1];
      }
    }
    Arrays.sort(ranges);
    int[] merged = new int[2 * count];
    int length = 0;
    for (long range : ranges) {
      if (length == 0 || (int) (range >> 32) > merged[length - 1]) {
        merged[length] = (int) (range >> 32);
        length += 2;
      }
      merged[length - 1] = Math.max(merged[length - 1], (int) range);
    }
    return new CharSet(Arrays.copyOf(merged, length));
  }

  CharSet or(CharSet other) {
    return union(List.of(this, other));
  }

  CharSet negate() {
    IntStream inner = Arrays.stream(bounds).filter(bound -> bound != 0 && bound != LIMIT);
    IntStream start = contains(0) ? IntStream.empty() : IntStream.of(0);
    IntStream end = contains(LIMIT - 1) ? IntStream.empty() : IntStream.of(LIMIT);
    return new CharSet(IntStream.concat(IntStream.concat(start, inner), end).toArray());
  }

  boolean contains(int codePoint) {
    if (codePoint < 0x80) {
      return (ascii[codePoint >> 6] >>> codePoint & 1) != 0;
    }
    int found = Arrays.binarySearch(bounds, codePoint);
    return found >= 0 ? found % 2 == 0 : ~found % 2 == 1;
  }

  boolean isAscii() {
    return bounds.length == 0 || bounds[bounds.length - 1] <= 0x80;
  }

  int size() {
    int size = 0;
    for (int i = 0; i < bounds.length; i += 2) {
      size += bounds[i + 1] - bounds[i];
    }
    return size;
  }

  int[] members() {
    int[] members = new int[size()];
    int count = 0;
    for (int i = 0; i < bounds.length; i += 2) {
      for (int c = bounds[i]; c < bounds[i + 1]; c++) {
        members[count++] = c;
      }
    }
    return members;
  }

  /** The places where membership flips. The caller must not change them. */
  int[] bounds() {
    return bounds;
  }
}
