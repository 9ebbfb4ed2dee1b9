package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.JsonRows;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** What a function keeps of a row that it picks. */
@FunctionalInterface
interface RowText {
  /** Prepares for rows of one batch, which is when columns are decoded. */
  IntFunction<byte[]> of(Batch batch);

  static RowText field(String name) {
    return batch -> {
      Column column = batch.column(name);
      Slice value = new Slice();
      return row -> {
        column.read(row, value);
        return value.toArray();
      };
    };
  }

  static RowText json(Function<Batch, List<String>> fields) {
    return batch -> {
      JsonRows rows = new JsonRows(batch, fields.apply(batch));
      ByteBuilder json = new ByteBuilder();
      return row -> {
        json.clear();
        rows.append(row, json);
        return json.toArray();
      };
    };
  }

  /** Like {@link #of}, but prepares only once a row is asked for. */
  default IntFunction<byte[]> lazily(Batch batch) {
    List<IntFunction<byte[]>> prepared = new ArrayList<>(1);
    return row -> {
      if (prepared.isEmpty()) {
        prepared.add(of(batch));
      }
      return prepared.getFirst().apply(row);
    };
  }
}
