package dev.cordwood.query.batch;

import dev.cordwood.query.filter.Columns;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Some of another layer's columns.
 *
 * @param names lists those that are visible, in their order
 */
record NarrowedLayer(
    Layer base, Predicate<String> visible, Function<Columns, List<String>> names, int size)
    implements Layer {
  @Override
  public List<String> fieldNames() {
    return names.apply(base);
  }

  @Override
  public Column column(String field) {
    return visible.test(field) ? base.column(field) : ConstantColumn.empty(size);
  }

  @Override
  public @Nullable Block storedIn(String field) {
    return visible.test(field) ? base.storedIn(field) : null;
  }

  @Override
  public @Nullable Layer unloaded() {
    Layer light = base.unloaded();
    return light == null ? null : new NarrowedLayer(light, visible, names, size);
  }
}
