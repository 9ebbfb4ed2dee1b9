package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;

/**
 * {@code eq_field} compares bytes. {@code le_field} and {@code lt_field} compare numbers if both
 * values are numbers, and otherwise bytes.
 */
record FieldComparison(String field, Filter.Relation relation, String other) implements RowFilter {
  private boolean holds(int order) {
    return switch (relation) {
      case EQ -> order == 0;
      case LE -> order <= 0;
      case LT -> order < 0;
    };
  }

  @Override
  public RowFilter within(Block block) {
    boolean same =
        field.equals(other) || (block.summary(field) == null && block.summary(other) == null);
    return same ? Settled.of(holds(0)) : this;
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    if (count == 0) {
      return 0;
    }
    Column left = columns.column(field);
    Column right = columns.column(other);
    if (left instanceof NumberColumn a
        && right instanceof NumberColumn b
        && isWhole(a)
        && isWhole(b)) {
      return keepWholeNumbers(a, b, rows, count);
    }
    Slice a = new Slice();
    Slice b = new Slice();
    NumberReader aNumber = new NumberReader();
    NumberReader bNumber = new NumberReader();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      left.read(row, a);
      right.read(row, b);
      boolean numbers =
          relation != Filter.Relation.EQ && aNumber.readOperand(a) && bNumber.readOperand(b);
      rows[kept] = row;
      kept += holds(numbers ? aNumber.compareToReader(bNumber) : a.compareBytes(b)) ? 1 : 0;
    }
    return kept;
  }

  private static boolean isWhole(NumberColumn column) {
    return column.kind() == NumberColumn.Kind.DECIMAL && column.scale() == 0;
  }

  private int keepWholeNumbers(NumberColumn a, NumberColumn b, int[] rows, int count) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      int order =
          a.isEmpty(row) || b.isEmpty(row)
              ? Boolean.compare(b.isEmpty(row), a.isEmpty(row))
              : Long.compare(a.values()[row], b.values()[row]);
      rows[kept] = row;
      kept += holds(order) ? 1 : 0;
    }
    return kept;
  }

  @Override
  public long cost() {
    return 10 * FieldFilter.USUAL_BYTES;
  }
}
