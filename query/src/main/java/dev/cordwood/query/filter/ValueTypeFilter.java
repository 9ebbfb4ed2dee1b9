package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;

/** {@code value_type(...)}: the row has the field, and its block keeps the field that way. */
record ValueTypeFilter(String field, String type) implements RowFilter {
  @Override
  public RowFilter within(Block block) {
    ColumnSummary summary = block.summary(field);
    if (summary == null) {
      return Settled.NONE;
    }
    String stored = ValueTypes.of(summary);
    if (stored.equals(ValueTypes.STRING)) {
      // Only the values tell whether they are numbers kept as text.
      return this;
    }
    return stored.equals(type) ? FieldFilter.present(field).within(block) : Settled.NONE;
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    return count > 0 && ValueTypes.of(columns.column(field)).equals(type)
        ? FieldFilter.present(field).keep(columns, rows, count)
        : 0;
  }

  @Override
  public long cost() {
    return FieldFilter.USUAL_BYTES;
  }
}
