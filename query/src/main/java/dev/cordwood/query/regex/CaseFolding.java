package dev.cordwood.query.regex;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Unicode's simple case folding, under which "k", "K" and the Kelvin sign are one letter. */
final class CaseFolding {
  private static final int LAST_CASED = 0x1e943;
  private static final int KELVIN = 0x212a;
  private static final int LONG_S = 0x17f;

  private CaseFolding() {}

  /** The set with every other case of its members. */
  static CharSet close(CharSet set) {
    List<CharSet> parts = new ArrayList<>(List.of(set));
    if (set.isAscii()) {
      for (int lower = 'a'; lower <= 'z'; lower++) {
        if (set.contains(lower) || set.contains(lower - 32)) {
          parts.add(CharSet.of(lower));
          parts.add(CharSet.of(lower - 32));
          parts.add(CharSet.of(lower == 'k' ? KELVIN : lower == 's' ? LONG_S : lower));
        }
      }
    } else {
      for (int[] letter : Letters.ALL) {
        addIfAnyCaseIsIn(set, letter, parts);
      }
    }
    return CharSet.union(parts);
  }

  private static void addIfAnyCaseIsIn(CharSet set, int[] cases, List<CharSet> parts) {
    int present = 0;
    for (int codePoint : cases) {
      present += set.contains(codePoint) ? 1 : 0;
    }
    if (present > 0 && present < cases.length) {
      for (int codePoint : cases) {
        parts.add(CharSet.of(codePoint));
      }
    }
  }

  /** The same code point for every case of a letter. */
  static int fold(int codePoint) {
    // Only Turkish pairs the dotted capital and the dotless small letter with "i" and "I".
    return codePoint == 0x130 || codePoint == 0x131
        ? codePoint
        : Character.toLowerCase(Character.toUpperCase(codePoint));
  }

  /** The cases of each letter that has several. Built only once a pattern goes beyond ASCII. */
  private static final class Letters {
    static final List<int[]> ALL = collect();

    private static List<int[]> collect() {
      Map<Integer, CharSet> byFold = new HashMap<>();
      for (int codePoint = 0; codePoint <= LAST_CASED; codePoint++) {
        int folded = fold(codePoint);
        if (folded != codePoint) {
          byFold.merge(folded, CharSet.of(folded).or(CharSet.of(codePoint)), CharSet::or);
        }
      }
      return byFold.values().stream().map(CharSet::members).toList();
    }
  }
}
