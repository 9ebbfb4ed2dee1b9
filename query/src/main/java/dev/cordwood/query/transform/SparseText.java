package dev.cordwood.query.transform;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.TextColumn;
import java.util.Arrays;

/**
 * Collects the values of some places of a column, in ascending order. The rest take no room yet.
 */
final class SparseText {
  private final ByteBuilder data = new ByteBuilder();
  private int[] places;
  private int[] ends;
  private int count;

  SparseText(int expected) {
    places = new int[Math.max(expected, 1)];
    ends = new int[places.length];
  }

  /** The buffer to append a value to before {@link #endValue}. */
  ByteBuilder value() {
    return data;
  }

  void endValue(int place) {
    if (count == places.length) {
      places = Arrays.copyOf(places, 4 * count);
      ends = Arrays.copyOf(ends, 4 * count);
    }
    places[count] = place;
    ends[count++] = data.length();
  }

  /** Sets a value. It replaces the last one if that has the same place. */
  void set(int place, byte[] bytes, int from, int to) {
    if (count > 0 && places[count - 1] == place) {
      count--;
      data.setLength(count == 0 ? 0 : ends[count - 1]);
    }
    data.append(bytes, from, to);
    endValue(place);
  }

  /** Which of {@code size} places were given a value, even an empty one. */
  boolean[] given(int size) {
    boolean[] given = new boolean[size];
    for (int i = 0; i < count; i++) {
      given[places[i]] = true;
    }
    return given;
  }

  TextColumn build(int size) {
    int[] offsets = new int[size + 1];
    int filled = 0;
    int end = 0;
    for (int i = 0; i < count; i++) {
      while (filled <= places[i]) {
        offsets[filled++] = end;
      }
      end = ends[i];
    }
    Arrays.fill(offsets, filled, size + 1, end);
    return new TextColumn(data.array(), offsets, size);
  }
}
