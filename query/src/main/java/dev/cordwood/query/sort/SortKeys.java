package dev.cordwood.query.sort;

import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;

/**
 * Writes values as bytes that compare, unsigned, as the values do. No value's bytes are the start
 * of another's, so that several can follow each other. One thread uses it.
 */
public final class SortKeys {
  private final ValueOrder order = new ValueOrder();
  private final Slice value = new Slice();

  /** In the order of {@link ValueOrder}. */
  public void append(Column column, int row, boolean descending, ByteBuilder out) {
    int start = out.length();
    if (column instanceof NumberColumn times
        && times.kind() == NumberColumn.Kind.TIME
        && times.format(row) == NumberColumn.TRIMMED) {
      ValueOrder.appendSortable(times.values()[row], out);
    } else {
      column.read(row, value);
      order.appendSortable(value, out);
    }
    if (descending) {
      invert(out, start);
    }
  }

  /** In plain byte order. */
  void appendBytes(Column column, int row, ByteBuilder out) {
    column.read(row, value);
    for (int at = value.from(); at < value.to(); at++) {
      out.append(value.bytes()[at]);
      if (value.bytes()[at] == 0) {
        out.append(1);
      }
    }
    out.append(0);
    out.append(0);
  }

  static void invert(ByteBuilder bytes, int from) {
    byte[] array = bytes.array();
    for (int at = from; at < bytes.length(); at++) {
      array[at] ^= (byte) 0xff;
    }
  }
}
