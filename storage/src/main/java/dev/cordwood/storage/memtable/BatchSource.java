package dev.cordwood.storage.memtable;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.part.RowSource;
import java.util.Collection;

/** A batch of the memtable as a source of rows for a part. */
final class BatchSource implements RowSource {
  private final RowBatch batch;
  private final int[] rowBytes;
  private final long[] presence;

  BatchSource(RowBatch batch) {
    this.batch = batch;
    this.rowBytes = new int[batch.rows()];
    this.presence = new long[batch.rows()];
    measure(batch.streams(), 0);
    int field = 0;
    for (DictionaryColumn column : batch.fields().values()) {
      measure(column, 1L << (field++ % Long.SIZE));
    }
  }

  private void measure(DictionaryColumn column, long bit) {
    int[] offsets = ((TextColumn) column.entries()).offsets();
    char[] codes = column.codes();
    for (int row = 0; row < rowBytes.length; row++) {
      int length = offsets[codes[row] + 1] - offsets[codes[row]];
      rowBytes[row] += length;
      presence[row] |= bit & -length >> 31;
    }
  }

  RowBatch batch() {
    return batch;
  }

  @Override
  public long[] times() {
    return batch.times();
  }

  @Override
  public Column streams() {
    return batch.streams();
  }

  @Override
  public Collection<String> fieldNames() {
    return batch.fields().keySet();
  }

  @Override
  public Column column(String field) {
    return batch.column(field);
  }

  @Override
  public int rowBytes(int row) {
    return rowBytes[row];
  }

  @Override
  public long presence(int row) {
    return presence[row];
  }
}
