package dev.cordwood.server.select.rows;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Writes one or more of a row's values as a format spells them. One thread uses an instance. */
@FunctionalInterface
interface Cells {
  void append(int row, ByteBuilder out);

  /**
   * The cells of the columns in turn. What many rows share is rendered once.
   *
   * @param rows how many rows will be written
   * @param formats for each column, how any column in its place is written
   */
  static Cells[] of(List<Column> columns, int rows, List<Function<Column, Cells>> formats) {
    List<Cells> cells = new ArrayList<>();
    ByteBuilder constants = new ByteBuilder();
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      Function<Column, Cells> format = formats.get(i);
      if (column instanceof ConstantColumn) {
        format.apply(column).append(0, constants);
        continue;
      }
      addConstants(constants, cells);
      if (column instanceof DictionaryColumn(char[] codes, Column entries, _)) {
        Cells entry = format.apply(entries);
        cells.add(
            entries.size() < rows
                ? new RenderedEntries(codes, entries.size(), entry)
                : (row, out) -> entry.append(codes[row], out));
      } else {
        cells.add(format.apply(column));
      }
    }
    addConstants(constants, cells);
    return cells.toArray(Cells[]::new);
  }

  private static void addConstants(ByteBuilder constants, List<Cells> cells) {
    if (constants.length() > 0) {
      byte[] rendered = constants.toArray();
      cells.add((_, out) -> out.append(rendered));
      constants.clear();
    }
  }
}
