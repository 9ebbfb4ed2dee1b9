package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.json.JsonText;
import dev.cordwood.query.sort.SortKeys;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.List;

/** {@code uniq_values} */
final class UniqValues extends Distinct implements TextResults {
  UniqValues(List<FieldPattern> fields, long limit) {
    super(fields, 1, limit);
  }

  @Override
  public void add(Batch batch, int[] groups) {
    for (Column column : batch.columns(fields)) {
      sets.add(List.of(column), batch.rows(), batch.count(), groups);
    }
  }

  @Override
  public void appendResult(int group, ByteBuilder out) {
    List<Keyed> items = new ArrayList<>();
    SortKeys keys = new SortKeys();
    ByteBuilder bytes = new ByteBuilder();
    Slice value = new Slice();
    sets.forEach(
        group,
        columns -> {
          Column column = columns.getFirst();
          for (int row = 0; row < column.size(); row++) {
            bytes.clear();
            keys.append(column, row, false, bytes);
            byte[] key = bytes.toArray();
            bytes.clear();
            column.read(row, value);
            JsonText.appendEmbedded(value, bytes);
            items.add(new Keyed(key, bytes.toArray()));
          }
        });
    Keyed.appendSortedArray(items, Pipe.NO_LIMIT, out);
  }
}
