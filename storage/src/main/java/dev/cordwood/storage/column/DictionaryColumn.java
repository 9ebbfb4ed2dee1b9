package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;

/**
 * Each row holds the number of an entry, so that work can be done once per entry. Entries may have
 * any shape, and may be empty, unused or equal to each other.
 */
public record DictionaryColumn(char[] codes, Column entries, int size) implements Column {
  @Override
  public boolean isEmpty(int row) {
    return entries.isEmpty(codes[row]);
  }

  @Override
  public void appendTo(int row, ByteBuilder out) {
    entries.appendTo(codes[row], out);
  }

  @Override
  public void read(int row, Slice into) {
    entries.read(codes[row], into);
  }

  @Override
  public long retainedBytes() {
    return 40 + 2L * codes.length + entries.retainedBytes();
  }
}
