package dev.cordwood.storage.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;

/** The same value in every row. */
public record ConstantColumn(byte[] value, int size) implements Column {
  private static final byte[] NOTHING = {};

  /** The column of a field that no row has. */
  public static ConstantColumn empty(int size) {
    return new ConstantColumn(NOTHING, size);
  }

  public static ConstantColumn of(String value, int size) {
    return new ConstantColumn(value.getBytes(UTF_8), size);
  }

  @Override
  public boolean isEmpty(int row) {
    return value.length == 0;
  }

  @Override
  public void appendTo(int row, ByteBuilder out) {
    out.append(value);
  }

  @Override
  public void read(int row, Slice into) {
    into.set(value, 0, value.length);
  }

  @Override
  public long retainedBytes() {
    return 40L + value.length;
  }
}
