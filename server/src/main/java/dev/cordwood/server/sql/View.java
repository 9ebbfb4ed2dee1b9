package dev.cordwood.server.sql;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;

/**
 * The latest change to a view. Of two with one name, the later counts, so that the nodes of a
 * cluster need not agree on anything but that.
 *
 * @param sql the statement that created it, or "" once it is dropped
 * @param changed nanoseconds since 1970
 */
public record View(String name, String sql, long changed) {
  public View {
    requireNonNull(name, "name");
    requireNonNull(sql, "sql");
  }

  boolean exists() {
    return !sql.isEmpty();
  }

  /** The latest for each name. */
  static SortedMap<String, View> latest(List<View> changes) {
    SortedMap<String, View> views = new TreeMap<>();
    BinaryOperator<View> later =
        BinaryOperator.maxBy(Comparator.comparingLong(View::changed).thenComparing(View::sql));
    changes.forEach(each -> views.merge(each.name, each, later));
    return views;
  }
}
