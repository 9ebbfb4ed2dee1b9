package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.NumberColumn;

/**
 * A {@link NumberColumn}: a byte with the scale; a byte with the common format plus one, or a zero
 * and the list of each row's format plus one (the presence map); and the list of the present
 * values.
 */
final class NumberCodec {
  private NumberCodec() {}

  static void write(NumberColumn column, IntegerEncoder integers, ByteBuilder out) {
    int rows = column.size();
    byte[] formats = column.formats();
    out.append(column.scale());
    if (formats == null) {
      out.append(column.commonFormat() + 1);
      integers.write(column.values(), 0, rows, out);
      return;
    }
    long[] list = integers.buffer(rows);
    out.append(0);
    listFormats(formats, rows, list);
    integers.write(list, 0, rows, out);
    integers.write(list, 0, listPresent(column.values(), formats, rows, list), out);
  }

  private static void listFormats(byte[] formats, int rows, long[] list) {
    for (int row = 0; row < rows; row++) {
      list[row] = formats[row] + 1L;
    }
  }

  /** Returns how many there are. */
  private static int listPresent(long[] values, byte[] formats, int rows, long[] list) {
    int present = 0;
    for (int row = 0; row < rows; row++) {
      list[present] = values[row];
      present += formats[row] == NumberColumn.ABSENT ? 0 : 1;
    }
    return present;
  }

  static NumberColumn read(ByteReader in, NumberColumn.Kind kind, int rows) {
    int scale = in.readByte();
    int commonFormat = in.readByte() - 1;
    if (commonFormat != NumberColumn.ABSENT) {
      return new NumberColumn(kind, IntegerDecoder.read(in, rows), scale, null, commonFormat, rows);
    }
    char[] stored = IntegerDecoder.readChars(in, rows);
    byte[] formats = new byte[rows];
    int present = toFormats(stored, formats);

    long[] values = new long[rows];
    IntegerDecoder.read(in, values, 0, present);
    spread(values, present, formats);

    return new NumberColumn(kind, values, scale, formats, 0, rows);
  }

  /** Returns how many rows have a value. */
  private static int toFormats(char[] stored, byte[] formats) {
    int absent = 0;
    for (int row = 0; row < formats.length; row++) {
      formats[row] = (byte) (stored[row] - 1);
      absent -= (stored[row] - 1) >> 31;
    }
    return formats.length - absent;
  }

  /**
   * Spreads in place from the end. An absent row gets a neighbour's value, which spares a branch.
   */
  private static void spread(long[] values, int present, byte[] formats) {
    for (int row = formats.length - 1, last = present - 1; last >= 0 && last < row; row--) {
      values[row] = values[last];
      last -= 1 + (formats[row] >> 7);
    }
  }
}
