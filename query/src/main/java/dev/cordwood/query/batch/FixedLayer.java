package dev.cordwood.query.batch;

import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Columns that are at hand, in the order of the map. */
record FixedLayer(Map<String, ? extends Column> columns, int size) implements Layer {
  @Override
  public List<String> fieldNames() {
    return new ArrayList<>(columns.keySet());
  }

  @Override
  public Column column(String field) {
    Column column = columns.get(field);
    return column != null ? column : ConstantColumn.empty(size);
  }
}
