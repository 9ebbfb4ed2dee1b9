package dev.cordwood.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.RowBatchBuilder;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A row as plain objects. Values have a char for each byte, so that any bytes compare exactly. */
public record Row(Tenant tenant, String stream, long time, Map<String, String> fields) {
  /** 2026-01-05T00:00:00Z. */
  static final long START = 1_767_571_200_000_000_000L;

  static final long DAY = 86_400_000_000_000L;

  static Row of(String stream, long time, String message) {
    return new Row(Tenant.DEFAULT, stream, time, Map.of(Fields.MESSAGE, message));
  }

  String message() {
    return fields.get(Fields.MESSAGE);
  }

  static RowBatch batch(Row... rows) {
    return batch(List.of(rows));
  }

  static RowBatch batch(List<Row> rows) {
    RowBatchBuilder builder = new RowBatchBuilder(rows.getFirst().tenant);
    for (Row row : rows) {
      row.fields.forEach((name, value) -> builder.set(builder.field(name), slice(value)));
      builder.endRow(row.time, slice(row.stream));
    }
    return builder.build();
  }

  public static Slice slice(String bytes) {
    Slice slice = new Slice();
    slice.set(bytes.getBytes(ISO_8859_1), 0, bytes.length());
    return slice;
  }

  public static String value(Column column, int row) {
    Slice slice = new Slice();
    column.read(row, slice);
    return new String(slice.toArray(), ISO_8859_1);
  }

  static List<Row> readAll(Storage storage) {
    try (Snapshot snapshot = storage.snapshot()) {
      return readAll(snapshot);
    }
  }

  /** All rows, ordered by tenant, stream, time and their place in the snapshot. */
  static List<Row> readAll(Snapshot snapshot) {
    List<Row> rows = new ArrayList<>();
    for (Tenant tenant : snapshot.tenants(TimeRange.ALL)) {
      snapshot
          .blocks(tenant, TimeRange.ALL, StreamSelector.ALL)
          .forEach(block -> rows.addAll(read(block)));
    }
    return sorted(rows);
  }

  static List<Row> read(Block block) {
    Map<String, Column> columns = new HashMap<>();
    block.fieldNames().stream()
        .filter(name -> !Fields.isReserved(name))
        .forEach(name -> columns.put(name, block.column(name)));
    long[] times = ((NumberColumn) block.column(Fields.TIME)).values();
    Column streams = block.column(Fields.STREAM);
    List<Row> rows = new ArrayList<>();
    for (int row = 0; row < block.rows(); row++) {
      Map<String, String> fields = new HashMap<>();
      for (Map.Entry<String, Column> column : columns.entrySet()) {
        if (!column.getValue().isEmpty(row)) {
          fields.put(column.getKey(), value(column.getValue(), row));
        }
      }
      rows.add(new Row(block.tenant(), value(streams, row), times[row], fields));
    }
    return rows;
  }

  /** The sort is stable, so rows of one stream and time stay in their order. */
  static List<Row> sorted(List<Row> rows) {
    return rows.stream()
        .sorted(
            Comparator.comparing(Row::tenant)
                .thenComparing(Row::stream)
                .thenComparingLong(Row::time))
        .toList();
  }
}
