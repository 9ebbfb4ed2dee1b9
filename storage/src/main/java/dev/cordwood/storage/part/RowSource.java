package dev.cordwood.storage.part;

import dev.cordwood.storage.column.Column;
import java.util.Collection;

/** Rows on their way into a new part: a batch of the memtable, or a block of an older part. */
public interface RowSource {
  long[] times();

  Column streams();

  /** The fields other than time and stream. */
  Collection<String> fieldNames();

  Column column(String field);

  /** Roughly the length of a row's values. */
  int rowBytes(int row);

  /** Has bit {@code i % 64} set if the row may have a value for field {@code i} of the names. */
  default long presence(int row) {
    return -1;
  }
}
