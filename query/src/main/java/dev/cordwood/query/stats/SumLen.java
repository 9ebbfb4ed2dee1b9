package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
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
        column.read(batch.rows()[i], value);
        totals[groups[i]] += value.length();
      }
    }
  }
}
