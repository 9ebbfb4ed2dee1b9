package dev.cordwood.storage.merge;

import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.part.PartBlock;
import dev.cordwood.storage.part.RowSource;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An input block of a merge. It keeps its decoded columns while the merge's allowance lasts. */
final class DecodedBlock implements RowSource {
  /** A field larger than this is measured row by row, as a few huge values may make it up. */
  private static final long HEAVY_FIELD_BYTES = 2 << 20;

  /** The memory that one merge may still spend on decoded columns. */
  static final class Allowance {
    private long bytes;

    Allowance(long bytes) {
      this.bytes = bytes;
    }
  }

  private final PartBlock block;
  private final Allowance allowance;
  private final List<String> fieldNames;
  private final long[] times;
  private final Column streams;
  private final int[] rowBytes;
  private final Map<String, Column> kept = new HashMap<>();

  DecodedBlock(PartBlock block, Allowance allowance) {
    this.block = block;
    this.allowance = allowance;
    this.fieldNames = block.fieldNames().stream().filter(name -> !Fields.isReserved(name)).toList();
    this.times = ((NumberColumn) block.column(Fields.TIME)).values();
    this.streams = block.column(Fields.STREAM);
    this.rowBytes = new int[block.rows()];
    measure(Fields.STREAM);
    fieldNames.forEach(this::measure);
  }

  private void measure(String field) {
    long bytes = block.textBytes(field);
    if (bytes < HEAVY_FIELD_BYTES) {
      int average = (int) (bytes / rowBytes.length);
      Arrays.setAll(rowBytes, row -> rowBytes[row] + average);
      return;
    }
    Column column = column(field);
    Slice value = new Slice();
    for (int row = 0; row < rowBytes.length; row++) {
      column.read(row, value);
      rowBytes[row] += value.length();
    }
  }

  PartBlock block() {
    return block;
  }

  @Override
  public long[] times() {
    return times;
  }

  @Override
  public Column streams() {
    return streams;
  }

  @Override
  public Collection<String> fieldNames() {
    return fieldNames;
  }

  @Override
  public Column column(String field) {
    Column column = kept.get(field);
    if (column == null) {
      column = block.column(field);
      if (column.retainedBytes() <= allowance.bytes) {
        allowance.bytes -= column.retainedBytes();
        kept.put(field, column);
      }
    }
    return column;
  }

  @Override
  public int rowBytes(int row) {
    return rowBytes[row];
  }

  void release() {
    kept.values().forEach(column -> allowance.bytes += column.retainedBytes());
    kept.clear();
  }
}
