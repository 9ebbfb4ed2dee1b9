package dev.cordwood.query.batch;

import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.LinkedHashMap;
import java.util.Map;

/** Collects rows whose fields may differ into a batch of text columns, in order of first use. */
public final class BatchBuilder {
  private static final int FULL_BYTES = 1 << 20;

  /** Each cell takes an offset even if it is empty, so wide sparse rows make short batches. */
  private static final int FULL_CELLS = 1 << 18;

  private final Map<String, TextColumnBuilder> columns = new LinkedHashMap<>();
  private int rows;
  private long bytes;

  /** A handle for {@link #set} that lasts until {@link #build}. */
  public TextColumnBuilder field(String name) {
    return columns.computeIfAbsent(name, _ -> new TextColumnBuilder());
  }

  /** Gives the current row a value, unless it has one for this field. */
  public void set(TextColumnBuilder field, byte[] value, int from, int to) {
    if (field.size() <= rows) {
      field.padTo(rows);
      field.add(value, from, to);
      bytes += to - from;
    }
  }

  public BatchBuilder set(String name, Slice value) {
    set(field(name), value.bytes(), value.from(), value.to());
    return this;
  }

  public BatchBuilder set(String name, String value) {
    return set(name, Slice.of(value));
  }

  public BatchBuilder set(String name, long value) {
    return set(name, Long.toString(value));
  }

  public void endRow() {
    rows++;
  }

  public int rows() {
    return rows;
  }

  public boolean isFull() {
    return rows >= Batch.TARGET_ROWS
        || bytes >= FULL_BYTES
        || (long) rows * columns.size() >= FULL_CELLS;
  }

  /** Takes the completed rows, which any thread may keep, and starts anew. */
  public Batch build() {
    Map<String, Column> built = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          column.padTo(rows);
          built.put(name, column.build());
        });
    Batch batch = Batch.of(built, rows);
    columns.clear();
    rows = 0;
    bytes = 0;
    return batch;
  }
}
