package dev.cordwood.storage.column;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Slice;

/**
 * One field's values for the rows of a block. Every value is a byte string, and the empty one means
 * that the row lacks the field. The shapes differ only in speed: any code may fall back on {@link
 * #read}. Columns are immutable and safe to share between threads; the arrays that they expose must
 * not be changed, and may be longer than {@link #size}.
 */
public sealed interface Column
    permits ConstantColumn,
        DictionaryColumn,
        TextColumn,
        NumberColumn,
        FloatColumn,
        TemplateColumn {

  /** The most rows a block or batch may have, so that a code or row number fits in a char. */
  int MAX_ROWS = Character.MAX_VALUE;

  int size();

  boolean isEmpty(int row);

  void appendTo(int row, ByteBuilder out);

  /** Points {@code into} at the row's value, which stays valid until the slice is used again. */
  default void read(int row, Slice into) {
    ByteBuilder printed = into.scratch();
    appendTo(row, printed);
    into.set(printed);
  }

  /** The row's value for cold paths. Malformed UTF-8 becomes U+FFFD. */
  default String string(int row) {
    Slice value = new Slice();
    read(row, value);
    return value.toString();
  }

  /** Roughly how much heap the column keeps alive. */
  long retainedBytes();
}
