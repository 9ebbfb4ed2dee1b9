package dev.cordwood.query.logql.metric;

import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.value.Quoting;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The labels that identify a series. Only a stage of a pipeline can make an empty one. */
public final class Labels implements Comparable<Labels> {
  public static final Labels NONE = of(Map.of());

  private final SortedMap<String, String> values;
  private final int hash;

  private Labels(SortedMap<String, String> values) {
    this.values = Collections.unmodifiableSortedMap(values);
    int mixed = 0;
    for (Map.Entry<String, String> each : values.entrySet()) {
      mixed = 1_000_003 * (31 * mixed + each.getKey().hashCode()) + each.getValue().hashCode();
    }
    hash = mixed;
  }

  public static Labels of(Map<String, String> values) {
    SortedMap<String, String> present = new TreeMap<>(values);
    present.values().removeIf(String::isEmpty);
    return new Labels(present);
  }

  static Labels withEmpty(Map<String, String> values) {
    return new Labels(new TreeMap<>(values));
  }

  Labels withoutEmpty() {
    return values.containsValue("") ? of(values) : this;
  }

  public SortedMap<String, String> asMap() {
    return values;
  }

  public String get(String name) {
    return values.getOrDefault(name, "");
  }

  Labels with(String name, String value) {
    Map<String, String> changed = new TreeMap<>(values);
    changed.put(name, value);
    return of(changed);
  }

  Labels grouped(Expr.Grouping grouping) {
    SortedMap<String, String> kept = new TreeMap<>(values);
    kept.keySet().removeIf(name -> grouping.labels().contains(name) != grouping.by());
    Labels grouped = kept.size() == values.size() ? this : new Labels(kept);
    return grouping.by() ? grouped : grouped.withoutEmpty();
  }

  public long retainedBytes() {
    long bytes = 160;
    for (Map.Entry<String, String> each : values.entrySet()) {
      bytes += 128 + each.getKey().length() + each.getValue().length();
    }
    return bytes;
  }

  @Override
  public int compareTo(Labels other) {
    Iterator<Map.Entry<String, String>> others = other.values.entrySet().iterator();
    for (Map.Entry<String, String> own : values.entrySet()) {
      if (!others.hasNext()) {
        return 1;
      }
      Map.Entry<String, String> theirs = others.next();
      int order =
          own.getKey().equals(theirs.getKey())
              ? own.getValue().compareTo(theirs.getValue())
              : own.getKey().compareTo(theirs.getKey());
      if (order != 0) {
        return order;
      }
    }
    return others.hasNext() ? -1 : 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Labels labels && hash == labels.hash && values.equals(labels.values));
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(each -> each.getKey() + "=" + Quoting.quote(each.getValue()))
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
