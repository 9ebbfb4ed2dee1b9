package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.Transform;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** {@code set_stream_fields}. The stored stream's id no longer applies, so it is cleared. */
final class SetStreamFields {
  private SetStreamFields() {}

  static Rewrite of(Transform.SetStreamFields pipe, Allowance allowance) {
    return batch -> {
      Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
      columns.put(Fields.STREAM, () -> streams(batch, batch.fieldNames(pipe.fields()), allowance));
      columns.put(Fields.STREAM_ID, () -> ConstantColumn.empty(batch.size()));
      return columns;
    };
  }

  private static Column streams(Batch batch, List<String> fields, Allowance allowance) {
    List<String> sorted =
        fields.stream().sorted(Comparator.comparing(Slice::of, Slice::compareBytes)).toList();
    List<Slice> names = sorted.stream().map(Slice::of).toList();
    List<Column> columns = sorted.stream().map(batch::column).toList();
    Slice value = new Slice();
    return Compute.text(
        batch,
        columns,
        allowance,
        (row, out) -> {
          int start = out.length();
          out.append('{');
          for (int i = 0; i < columns.size(); i++) {
            columns.get(i).read(row, value);
            if (!value.isEmpty()) {
              StreamLabels.appendLabel(names.get(i), value, out);
              allowance.checkValue(out, start);
            }
          }
          out.append('}');
        });
  }
}
