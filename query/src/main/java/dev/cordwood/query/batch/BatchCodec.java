package dev.cordwood.query.batch;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.TextColumnBuilder;

/**
 * A batch's selected rows as bytes that are never stored for good: the numbers of rows and columns,
 * then each column's name and its values, each after its length.
 */
public final class BatchCodec {
  private BatchCodec() {}

  public static void write(Batch batch, ByteBuilder out) {
    List<String> names = batch.fieldNames();
    out.appendVarLong(batch.count());
    out.appendVarLong(names.size());
    Slice value = new Slice();
    for (String name : names) {
      out.appendSized(name);
      Column column = batch.column(name);
      for (int i = 0; i < batch.count(); i++) {
        column.read(batch.rows()[i], value);
        out.appendSized(value.bytes(), value.from(), value.to());
      }
    }
  }

  public static Batch read(ByteReader in) {
    int rows = in.readVarInt();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      String name = in.readSizedString();
      TextColumnBuilder values = new TextColumnBuilder();
      for (int row = 0; row < rows; row++) {
        int length = in.readVarInt();
        int from = in.skip(length);
        values.add(in.array(), from, from + length);
      }
      columns.put(name, values.build());
    }
    return Batch.of(columns, rows);
  }
}
