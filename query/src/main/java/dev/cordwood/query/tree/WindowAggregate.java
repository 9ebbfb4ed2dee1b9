package dev.cordwood.query.tree;

import java.util.List;

/**
 * One result of {@code running_stats} or {@code total_stats}.
 *
 * @param fields exactly one name for {@code FIRST} and {@code LAST}
 * @param offset how many rows {@code FIRST} and {@code LAST} skip
 */
public record WindowAggregate(Kind kind, List<FieldPattern> fields, long offset, String name) {
  public WindowAggregate {
    fields = List.copyOf(fields);
  }

  /** Each is spelt as its name in lower case. */
  public enum Kind {
    COUNT,
    FIRST,
    LAST,
    MAX,
    MIN,
    SUM
  }
}
