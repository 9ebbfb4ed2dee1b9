package dev.cordwood.query.batch;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.column.Column;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A block's columns, each decoded at first need. */
final class BlockLayer implements Layer {
  private final Block block;
  private final Map<String, Column> decoded = new HashMap<>();
  private @Nullable List<String> names;

  BlockLayer(Block block) {
    this.block = block;
  }

  @Override
  public List<String> fieldNames() {
    if (names == null) {
      names = block.fieldNames();
    }
    return names;
  }

  @Override
  public Column column(String field) {
    Column column = decoded.get(field);
    if (column == null) {
      column = block.column(field);
      decoded.put(field, column);
    }
    return column;
  }

  @Override
  public Block storedIn(String field) {
    return block;
  }

  @Override
  public Layer unloaded() {
    return new BlockLayer(block);
  }
}
