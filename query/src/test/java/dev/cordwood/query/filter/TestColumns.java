package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Columns that are already decoded. */
record TestColumns(Map<String, Column> byName, int size) implements Columns {
  static TestColumns of(Block block) {
    Map<String, Column> byName = new LinkedHashMap<>();
    block.fieldNames().forEach(name -> byName.put(name, block.column(name)));
    return new TestColumns(byName, block.rows());
  }

  /** Plain text, as a pipe would compute it. */
  static TestColumns ofText(List<Map<String, String>> rows) {
    Map<String, Column> byName = new LinkedHashMap<>();
    for (String name : rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList()) {
      TextColumnBuilder values = new TextColumnBuilder();
      rows.forEach(row -> values.add(row.getOrDefault(name, "")));
      byName.put(name, values.build());
    }
    return new TestColumns(byName, rows.size());
  }

  @Override
  public List<String> fieldNames() {
    return List.copyOf(byName.keySet());
  }

  @Override
  public Column column(String field) {
    return byName.getOrDefault(field, ConstantColumn.empty(size));
  }

  int[] matching(RowFilter filter) {
    return matching(filter, IntStream.range(0, size).toArray());
  }

  int[] matching(RowFilter filter, int[] selection) {
    int[] rows = selection.clone();
    return Arrays.copyOf(rows, filter.keep(this, rows, rows.length));
  }
}
