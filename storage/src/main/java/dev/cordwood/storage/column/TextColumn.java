package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;

/** Values end to end in one array: a row's is {@code [offsets[row], offsets[row + 1])}. */
public record TextColumn(byte[] data, int[] offsets, int size) implements Column {

  /** The strings of {@code table} by id, without a copy: valid until the table is cleared. */
  public static TextColumn viewOf(BytesTable table) {
    return new TextColumn(table.data(), table.offsets(), table.size());
  }

  /** The same values in arrays of their own, with no spare room. */
  public TextColumn trimmedCopy() {
    return new TextColumn(
        Arrays.copyOf(data, offsets[size]), Arrays.copyOf(offsets, size + 1), size);
  }

  public int length(int row) {
    return offsets[row + 1] - offsets[row];
  }

  @Override
  public boolean isEmpty(int row) {
    return offsets[row] == offsets[row + 1];
  }

  @Override
  public void appendTo(int row, ByteBuilder out) {
    out.append(data, offsets[row], offsets[row + 1]);
  }

  @Override
  public void read(int row, Slice into) {
    into.set(data, offsets[row], offsets[row + 1]);
  }

  @Override
  public long retainedBytes() {
    return 56 + data.length + 4L * offsets.length;
  }
}
