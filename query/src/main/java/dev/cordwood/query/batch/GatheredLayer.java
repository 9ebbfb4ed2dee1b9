package dev.cordwood.query.batch;

import dev.cordwood.storage.column.Column;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Another layer's rows in any order, with repeats. */
final class GatheredLayer implements Layer {
  private final Layer base;
  private final int[] rows;
  private final int count;
  private final Map<String, Column> gathered = new HashMap<>();

  GatheredLayer(Layer base, int[] rows, int count) {
    this.base = base;
    this.rows = rows;
    this.count = count;
  }

  @Override
  public List<String> fieldNames() {
    return base.fieldNames();
  }

  @Override
  public Column column(String field) {
    return gathered.computeIfAbsent(field, _ -> Gather.view(base.column(field), rows, count));
  }
}
