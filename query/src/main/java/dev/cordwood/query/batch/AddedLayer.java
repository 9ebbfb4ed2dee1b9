package dev.cordwood.query.batch;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Columns that replace those of their names and follow the others, computed at first need. */
final class AddedLayer implements Layer {
  private final Layer base;
  private final Map<String, ? extends Supplier<? extends Column>> added;
  private final Map<String, Column> computed = new HashMap<>();

  AddedLayer(Layer base, Map<String, ? extends Supplier<? extends Column>> added) {
    this.base = base;
    this.added = added;
  }

  @Override
  public List<String> fieldNames() {
    Set<String> names = new LinkedHashSet<>(base.fieldNames());
    names.addAll(added.keySet());
    return new ArrayList<>(names);
  }

  @Override
  public Column column(String field) {
    Supplier<? extends Column> supplier = added.get(field);
    if (supplier == null) {
      return base.column(field);
    }
    Column column = computed.get(field);
    if (column == null) {
      column = supplier.get();
      computed.put(field, column);
    }
    return column;
  }

  @Override
  public @Nullable Block storedIn(String field) {
    return added.containsKey(field) ? null : base.storedIn(field);
  }
}
