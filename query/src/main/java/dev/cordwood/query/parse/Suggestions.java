package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Spelling;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the name that a misspelt one was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** An error at the word here, which is none of the {@code known} names of its {@code kind}. */
  static QuerySyntaxException unknown(Lexer lexer, String kind, Collection<String> known) {
    String word = lexer.keyword(Lexer.Glue.MATH);
    if (word.isEmpty()) {
      return lexer.expected("a " + kind);
    }
    String nearest = nearest(word, known);
    String help =
        nearest != null
            ? "did you mean '" + nearest + "'?"
            : "expected one of " + String.join(", ", new TreeSet<>(known));
    return lexer.errorHere("unknown " + kind + " " + Lexer.shown(word) + "; " + help);
  }

  /** The known name that is at most two slips away, if there is one. */
  public static @Nullable String nearest(String word, Collection<String> known) {
    String best = null;
    int bestDistance = (word.length() < 3 ? 0 : word.length() < 7 ? 1 : 2) + 1;
    // A dropped letter is the likeliest slip, so the longer name wins a tie.
    Comparator<String> longestFirst = Comparator.comparingInt(String::length).reversed();
    for (String candidate :
        known.stream().sorted(longestFirst.thenComparing(Comparator.naturalOrder())).toList()) {
      if (Math.abs(candidate.length() - word.length()) < bestDistance) {
        int distance = distance(word, candidate);
        if (distance < bestDistance) {
          best = candidate;
          bestDistance = distance;
        }
      }
    }
    return best;
  }

  /** How many letters must be added, dropped, changed or swapped with a neighbour. */
  private static int distance(String a, String b) {
    int[][] table = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          table[i][j] = i + j;
          continue;
        }
        int changed = table[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        table[i][j] = Math.min(changed, Math.min(table[i - 1][j], table[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          table[i][j] = Math.min(table[i][j], table[i - 2][j - 2] + 1);
        }
      }
    }
    return table[a.length()][b.length()];
  }

  /** The constants by the keywords that spell them. */
  static <E extends Enum<E>> Map<String, E> byKeyword(E[] constants) {
    return Arrays.stream(constants)
        .collect(Collectors.toUnmodifiableMap(Spelling::keyword, constant -> constant));
  }
}
