package dev.cordwood.storage.encoding;

import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;

/**
 * The values to encode, picked from other columns and not copied. Dictionaries are looked through,
 * so each value is a place in a <i>leaf</i> column, and encoders can move what is already parsed.
 */
public final class Gathered {
  /** A leaf of up to this many values lies in a few cache lines. */
  private static final int SMALL_LEAF = 64;

  private final Column[] leaves;
  private final char[] sourceOf;
  private final char[] places;
  private final int size;

  /** Keeps the compiler from dropping the loads of {@link #prefetch}. */
  @SuppressWarnings("UnusedVariable")
  private int touched;

  /** Value {@code i} is row {@code rowOf[i]} of column {@code sources[sourceOf[i]]}. */
  public Gathered(Column[] sources, char[] sourceOf, char[] rowOf, int size) {
    this.leaves = new Column[sources.length];
    this.sourceOf = sourceOf;
    this.places = new char[size];
    this.size = size;
    char[][] codes = new char[sources.length][];
    int[] rowMasks = new int[sources.length];
    for (int source = 0; source < sources.length; source++) {
      switch (sources[source]) {
        case DictionaryColumn dictionary -> {
          leaves[source] = dictionary.entries();
          codes[source] = dictionary.codes();
        }
        case ConstantColumn constant -> leaves[source] = new ConstantColumn(constant.value(), 1);
        default -> {
          leaves[source] = sources[source];
          rowMasks[source] = -1;
        }
      }
    }
    for (int i = 0; i < size; i++) {
      char[] sourceCodes = codes[sourceOf[i]];
      places[i] =
          sourceCodes == null ? (char) (rowOf[i] & rowMasks[sourceOf[i]]) : sourceCodes[rowOf[i]];
    }
  }

  /**
   * Pulls text into the processor's cache. It is scattered over a whole memtable, and the misses
   * overlap here, where nothing waits for them, as they cannot between the steps of a parser.
   */
  void prefetch() {
    byte[][] data = new byte[leaves.length][];
    int[][] offsets = new int[leaves.length][];
    int sum = 0;
    int largest = 0;
    for (int source = 0; source < leaves.length; source++) {
      if (!(leaves[source] instanceof TextColumn text) || text.data().length == 0) {
        continue;
      }
      data[source] = text.data();
      offsets[source] = text.offsets();
      sum += text.offsets()[text.size()] + text.data()[text.data().length / 2];
      largest = Math.max(largest, text.size());
    }
    if (largest > SMALL_LEAF) {
      sum += prefetchValues(data, offsets);
    }
    touched = sum;
  }

  private int prefetchValues(byte[][] data, int[][] offsets) {
    int[] ends = new int[size];
    for (int i = 0; i < size; i++) {
      int[] sourceOffsets = offsets[sourceOf[i]];
      ends[i] = sourceOffsets == null ? 0 : sourceOffsets[places[i] + 1];
    }
    int sum = 0;
    for (int i = 0; i < size; i++) {
      byte[] text = data[sourceOf[i]];
      if (text != null) {
        sum +=
            text[Math.max(ends[i] - 1, 0)]
                + text[Math.max(ends[i] - 64, 0)]
                + text[Math.max(ends[i] - 128, 0)];
      }
    }
    return sum;
  }

  /** All values of one column. */
  public static Gathered of(Column column) {
    char[] rows = new char[column.size()];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = (char) row;
    }
    return new Gathered(new Column[] {column}, new char[rows.length], rows, rows.length);
  }

  int size() {
    return size;
  }

  int sources() {
    return leaves.length;
  }

  int source(int i) {
    return sourceOf[i];
  }

  Column leaf(int i) {
    return leaves[sourceOf[i]];
  }

  int place(int i) {
    return places[i];
  }

  void read(int i, Slice into) {
    if (leaf(i) instanceof TextColumn text) {
      text.read(places[i], into); // Spelt out so that the usual case is inlined.
    } else {
      leaf(i).read(places[i], into);
    }
  }

  /** Points {@code into} at the first value that is not empty, if there is one. */
  void readFirstPresent(Slice into) {
    for (int i = 0; i < size; i++) {
      read(i, into);
      if (!into.isEmpty()) {
        return;
      }
    }
  }

  TextColumn copyTo(TextColumnBuilder text) {
    text.clear();
    for (int i = 0; i < size; i++) {
      text.add(leaf(i), places[i]);
    }
    return text.build();
  }
}
