package dev.cordwood.server.loki;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;

/** Gathers lines of one level and as many words, of which at least half are the same. */
public final class LineClusters {
  private static final String ANY = "<_>";

  /** What collapse_nums has folded, and what a pattern would take for a capture anyway. */
  private static final Pattern FOLDED = Pattern.compile("(?:<[A-Za-z_][A-Za-z0-9_]*+>)++");

  private static final int MOST_WORDS = 64;
  private static final int MOST_OF_A_SHAPE = 100;
  private static final int BYTES_PER_COUNT = 100;

  /** The words that the lines share, and how many lines there are by the second. */
  public record Cluster(String[] words, String level, SortedMap<Long, Long> counts) {
    public String pattern() {
      return String.join(" ", words);
    }

    public long total() {
      return counts.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  private record Shape(String level, int words) {}

  private final Map<Shape, List<Cluster>> clusters = new HashMap<>();
  private final LongConsumer memory;

  public LineClusters(LongConsumer memory) {
    this.memory = memory;
  }

  /**
   * Lines that are like no other are left out once there are too many kinds, so add the common ones
   * first.
   */
  public void add(String line, String level, long second, long count) {
    String[] words = FOLDED.matcher(line).replaceAll(ANY).split(" ", MOST_WORDS);
    if (words.length == MOST_WORDS) {
      words[MOST_WORDS - 1] = ANY;
    }
    List<Cluster> alike =
        clusters.computeIfAbsent(new Shape(level, words.length), _ -> new ArrayList<>());
    Cluster nearest = null;
    int most = words.length / 2;
    for (Cluster each : alike) {
      int shared = shared(each.words, words);
      if (shared > most) {
        nearest = each;
        most = shared;
      }
    }
    if (nearest == null && alike.size() < MOST_OF_A_SHAPE) {
      memory.accept(256 + 64L * words.length + 2L * line.length());
      nearest = new Cluster(words, level, new TreeMap<>());
      alike.add(nearest);
    }
    if (nearest != null) {
      for (int at = 0; at < words.length; at++) {
        nearest.words[at] = common(nearest.words[at], words[at]);
      }
      memory.accept(nearest.counts.containsKey(second) ? 0 : BYTES_PER_COUNT);
      nearest.counts.merge(second, count, Long::sum);
    }
  }

  public List<Cluster> largest(int count) {
    return clusters.values().stream()
        .flatMap(List::stream)
        .sorted(
            Comparator.comparingLong(Cluster::total)
                .reversed()
                .thenComparing(Cluster::pattern)
                .thenComparing(Cluster::level))
        .limit(count)
        .toList();
  }

  /**
   * A capture needs a character, so a line with an empty word where a pattern has none shares
   * nothing.
   */
  private static int shared(String[] pattern, String[] words) {
    int shared = 0;
    for (int at = 0; at < words.length; at++) {
      if (pattern[at].isEmpty() != words[at].isEmpty()) {
        return 0;
      }
      shared += pattern[at].equals(words[at]) ? 1 : 0;
    }
    return shared;
  }

  /** Two values of one key keep the key. */
  private static String common(String known, String word) {
    if (known.equals(word)) {
      return known;
    }
    int value = known.indexOf('=') + 1;
    boolean sameKey =
        value > 0
            && value < known.length()
            && value < word.length()
            && known.regionMatches(0, word, 0, value);
    return sameKey ? known.substring(0, value) + ANY : ANY;
  }
}
