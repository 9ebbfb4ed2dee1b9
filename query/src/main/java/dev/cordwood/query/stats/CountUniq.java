package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** {@code count_uniq}, and {@code count_uniq_hash}, which is just as exact here. */
final class CountUniq extends Distinct {
  CountUniq(List<FieldPattern> fields, long limit) {
    super(fields, fields.size(), limit);
  }

  @Override
  public void add(Batch batch, int[] groups) {
    List<Column> columns = new ArrayList<>(fields.size());
    for (FieldPattern field : fields) {
      columns.add(batch.column(field.name()));
    }
    sets.add(columns, batch.rows(), batch.count(), groups);
  }

  @Override
  public Column results(int from, int to) {
    long[] sizes = new long[to - from];
    Arrays.setAll(sizes, i -> sets.size(from + i));
    return NumberColumn.ofIntegers(sizes, sizes.length);
  }
}
