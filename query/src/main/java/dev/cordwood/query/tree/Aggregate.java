package dev.cordwood.query.tree;

/**
 * One result of the {@code stats} pipe. A {@code switch} becomes one of these for each case.
 *
 * @param condition the rows that count, {@link Filter#ALL} without {@code if (...)}
 */
public record Aggregate(StatsFunction function, Filter condition, String name) {
  public static Aggregate of(StatsFunction function, String name) {
    return new Aggregate(function, Filter.ALL, name);
  }
}
