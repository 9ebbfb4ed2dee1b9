package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The other side of a {@code join} or {@code union}. */
public sealed interface RowSource {
  record Subquery(Query query) implements RowSource {}

  /** {@code rows(...)}. Each row keeps the order of its fields. */
  record Inline(List<Map<String, Text>> rows) implements RowSource {
    public Inline {
      rows =
          rows.stream().map(row -> Collections.unmodifiableMap(new LinkedHashMap<>(row))).toList();
    }
  }
}
