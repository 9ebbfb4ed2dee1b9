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

  BatchSource(RowBatch batch) {
    this.batch = batch;
    this.rowBytes = new int[batch.rows()];
    addLengths(batch.streams());
    batch.fields().values().forEach(this::addLengths);
  }

  private void addLengths(DictionaryColumn column) {
    TextColumn entries = (TextColumn) column.entries();
    for (int row = 0; row < rowBytes.length; row++) {
      rowBytes[row] += entries.length(column.codes()[row]);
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
}
