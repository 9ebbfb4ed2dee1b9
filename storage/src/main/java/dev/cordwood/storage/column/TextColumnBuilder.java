package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import java.util.Arrays;

/** Collects values, row after row, into a {@link TextColumn}. */
public final class TextColumnBuilder {
  private final ByteBuilder data = new ByteBuilder();
  private int[] offsets = new int[17];
  private int size;

  /** The buffer to append the current row's value to, in pieces, before {@link #endValue}. */
  public ByteBuilder value() {
    return data;
  }

  public void endValue() {
    if (size + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * size + 1);
    }
    offsets[++size] = data.length();
  }

  public void add(byte[] bytes, int from, int to) {
    data.append(bytes, from, to);
    endValue();
  }

  public void add(Slice value) {
    add(value.bytes(), value.from(), value.to());
  }

  public void add(String value) {
    data.append(value);
    endValue();
  }

  public void add(Column source, int row) {
    source.appendTo(row, data);
    endValue();
  }

  /** Adds empty values until there are {@code rows}. */
  public void padTo(int rows) {
    while (size < rows) {
      endValue();
    }
  }

  public int size() {
    return size;
  }

  /** The values so far, without a copy: valid until {@link #clear}. */
  public TextColumn build() {
    return new TextColumn(data.array(), offsets, size);
  }

  public void clear() {
    data.clear();
    size = 0;
  }
}
