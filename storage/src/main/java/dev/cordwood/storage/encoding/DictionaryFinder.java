package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import org.jspecify.annotations.Nullable;

/** Numbers the distinct values of a column, hashing each entry of a source only once. */
final class DictionaryFinder {
  /** So many values with next to no repeat among them are enough to give up. */
  private static final int SAMPLE = 512;

  private final BytesTable entries = new BytesTable();
  private final Slice value = new Slice();

  /**
   * The values as a dictionary in order of first appearance, valid until the next call; null if
   * they are not worth one, unless it is {@code required}.
   */
  @Nullable DictionaryColumn find(Gathered values, boolean required) {
    entries.clear();
    values.prefetch();
    int rows = values.size();
    char[] codes = new char[rows];
    char[][] codesPlusOne = new char[values.sources()][];
    int emptyCode = -1;
    int present = 0;
    for (int row = 0; row < rows; row++) {
      char[] known = codesPlusOne[values.source(row)];
      if (known == null) {
        known = new char[values.leaf(row).size()];
        codesPlusOne[values.source(row)] = known;
      }
      int code = known[values.place(row)] - 1;
      if (code < 0) {
        values.read(row, value);
        code = entries.add(value);
        known[values.place(row)] = (char) (code + 1);
        emptyCode = value.isEmpty() ? code : emptyCode;
        if (!required && isHopeless(present, rows - row)) {
          return null;
        }
      }
      codes[row] = (char) code;
      present += code == emptyCode ? 0 : 1;
    }
    int distinct = entries.size() - (emptyCode < 0 ? 0 : 1);
    return required || distinct <= Math.max(1, present / 2)
        ? new DictionaryColumn(codes, TextColumn.viewOf(entries), rows)
        : null;
  }

  private boolean isHopeless(int present, int rowsLeft) {
    return entries.size() > (present + rowsLeft) / 2 + 2
        || (present >= SAMPLE && entries.size() > present - present / 16);
  }
}
