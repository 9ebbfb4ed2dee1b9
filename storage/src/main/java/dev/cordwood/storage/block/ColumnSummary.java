package dev.cordwood.storage.block;

import dev.cordwood.storage.column.NumberColumn;
import org.jspecify.annotations.Nullable;

/**
 * What a block's metadata says about one field.
 *
 * @param presentRows how many rows have a value
 * @param bounds set if all values are numbers of one kind
 * @param dictionaryEntries zero unless the encoding is a dictionary
 * @param valueBytes the values' size on disk
 * @param filterBytes the token filter's size on disk
 */
public record ColumnSummary(
    Encoding encoding,
    int presentRows,
    @Nullable Bounds bounds,
    int dictionaryEntries,
    int valueBytes,
    int filterBytes) {

  /** How the values are kept. */
  public enum Encoding {
    CONSTANT,
    DICTIONARY,
    TEXT,
    HEX,
    TEMPLATE,
    DECIMAL,
    IPV4,
    TIME
  }

  /** The least and greatest value, in the units of a {@link NumberColumn}. */
  public record Bounds(NumberColumn.Kind kind, int scale, long min, long max) {}
}
