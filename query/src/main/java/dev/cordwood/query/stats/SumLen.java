package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TemplateColumn;
import java.util.List;

/** {@code sum_len} */
final class SumLen extends Tally {
  private final List<FieldPattern> fields;
  private final Slice value = new Slice();

  SumLen(List<FieldPattern> fields) {
    this.fields = fields;
  }

  @Override
  public void add(Batch batch, int[] groups) {
    for (Column column : batch.columns(fields)) {
      for (int i = 0; i < batch.count(); i++) {
        totals[groups[i]] += length(column, batch.rows()[i]);
      }
    }
  }

  private int length(Column column, int row) {
    if (column instanceof TemplateColumn split) {
      return split.length(row);
    }
    column.read(row, value);
    return value.length();
  }
}
