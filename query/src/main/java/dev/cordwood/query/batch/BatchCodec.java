package dev.cordwood.query.batch;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A batch's selected rows as bytes that are never stored for good: the numbers of rows and columns,
 * then each column's name, its number of values, and each value after its length.
 */
public final class BatchCodec {
  private BatchCodec() {}

  public static void write(Batch batch, ByteBuilder out) {
    List<String> names = batch.fieldNames();
    out.appendVarLong(batch.count());
    out.appendVarLong(names.size());
    for (String name : names) {
      out.appendSized(name);
      write(batch.column(name), batch.rows(), batch.count(), out);
    }
  }

  public static void write(Column column, ByteBuilder out) {
    write(column, Batch.everyRow(), column.size(), out);
  }

  private static void write(Column column, int[] rows, int count, ByteBuilder out) {
    out.appendVarLong(count);
    Slice value = new Slice();
    for (int i = 0; i < count; i++) {
      column.read(rows[i], value);
      out.appendSized(value.bytes(), value.from(), value.to());
    }
  }

  public static Batch read(ByteReader in) {
    int rows = in.readVarInt();
    Map<String, Column> columns = new LinkedHashMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      columns.put(in.readSizedString(), readColumn(in));
    }
    return Batch.of(columns, rows);
  }

  public static Column readColumn(ByteReader in) {
    TextColumnBuilder values = new TextColumnBuilder();
    for (int left = in.readVarInt(); left > 0; left--) {
      int length = in.readVarInt();
      int from = in.skip(length);
      values.add(in.array(), from, from + length);
    }
    return values.build();
  }
}
