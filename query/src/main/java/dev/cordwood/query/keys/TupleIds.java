package dev.cordwood.query.keys;

import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Numbers the distinct tuples of some columns 0, 1, 2... Each column has its own {@link ValueIds},
 * and the tuple so far is paired with one more of them at a time, so all hashing is of longs. With
 * no columns there is one tuple.
 */
public final class TupleIds {
  private final ValueIds[] values;
  private final Pairs[] pairs;
  private int[] scratch = new int[0];

  /** Numbers pairs of ids. */
  private static final class Pairs {
    /** Pairs of ids below this are found without hashing. */
    private static final int SMALL = 64;

    private final int[] smallIdPlusOne = new int[SMALL * SMALL];
    private final LongIds large = new LongIds();
    private long[] byId = new long[8];
    private int size;

    int add(int left, int right) {
      if ((left | right) < SMALL) {
        int at = left * SMALL + right;
        if (smallIdPlusOne[at] == 0) {
          smallIdPlusOne[at] = append(left, right) + 1;
        }
        return smallIdPlusOne[at] - 1;
      }
      int id = large.putIfAbsent(pack(left, right), size);
      return id == size ? append(left, right) : id;
    }

    int[] absorb(Pairs other, int[] lefts, int[] rights) {
      int[] ids = new int[other.size];
      for (int id = 0; id < ids.length; id++) {
        ids[id] = add(lefts[(int) (other.byId[id] >>> 32)], rights[(int) other.byId[id]]);
      }
      return ids;
    }

    int find(int left, int right) {
      if ((left | right) < 0) {
        return -1;
      }
      return (left | right) < SMALL
          ? smallIdPlusOne[left * SMALL + right] - 1
          : large.get(pack(left, right));
    }

    private int append(int left, int right) {
      if (size == byId.length) {
        byId = Arrays.copyOf(byId, 2 * size);
      }
      byId[size] = pack(left, right);
      return size++;
    }

    private static long pack(int left, int right) {
      return ((long) left << 32) | right;
    }
  }

  public TupleIds(int width) {
    values = Stream.generate(ValueIds::new).limit(width).toArray(ValueIds[]::new);
    pairs = Stream.generate(Pairs::new).limit(Math.max(0, width - 1)).toArray(Pairs[]::new);
  }

  public int size() {
    return switch (values.length) {
      case 0 -> 1;
      case 1 -> values[0].size();
      default -> pairs[pairs.length - 1].size;
    };
  }

  /** Sets {@code ids[i]} to the id of the tuple in {@code rows[i]}, for the first {@code count}. */
  public void assign(List<Column> columns, int[] rows, int count, int[] ids) {
    if (values.length == 0) {
      Arrays.fill(ids, 0, count, 0);
      return;
    }
    values[0].assign(columns.getFirst(), rows, count, ids);
    for (int next = 1; next < values.length; next++) {
      if (scratch.length < count) {
        scratch = new int[count];
      }
      values[next].assign(columns.get(next), rows, count, scratch);
      Pairs table = pairs[next - 1];
      for (int i = 0; i < count; i++) {
        ids[i] = table.add(ids[i], scratch[i]);
      }
    }
  }

  /** Adds all tuples of another table, and returns their ids here by their ids there. */
  public int[] absorb(TupleIds other) {
    int[] ids = values.length == 0 ? new int[1] : values[0].absorb(other.values[0]);
    for (int next = 1; next < values.length; next++) {
      ids =
          pairs[next - 1].absorb(
              other.pairs[next - 1], ids, values[next].absorb(other.values[next]));
    }
    return ids;
  }

  /** The id of a row's tuple, or -1. It changes only the slice, so threads may call it at once. */
  public int find(List<Column> columns, int row, Slice value) {
    int id = 0;
    for (int next = 0; next < values.length && id >= 0; next++) {
      columns.get(next).read(row, value);
      int valueId = values[next].find(value.bytes(), value.from(), value.to());
      id = next == 0 ? valueId : pairs[next - 1].find(id, valueId);
    }
    return id;
  }

  /** The columns of the tuples that have the first {@code count} ids. */
  public List<Column> columns(int[] ids, int count) {
    List<Column> columns = new ArrayList<>();
    int[] left = Arrays.copyOf(ids, count);
    int[] right = new int[count];
    for (int at = values.length - 1; at > 0; at--) {
      for (int i = 0; i < count; i++) {
        long pair = pairs[at - 1].byId[left[i]];
        left[i] = (int) (pair >>> 32);
        right[i] = (int) pair;
      }
      columns.add(values[at].column(right, count));
    }
    if (values.length > 0) {
      columns.add(values[0].column(left, count));
    }
    return columns.reversed();
  }

  public long retainedBytes() {
    long bytes = 4L * scratch.length;
    for (ValueIds table : values) {
      bytes += table.retainedBytes();
    }
    for (Pairs table : pairs) {
      bytes +=
          4L * table.smallIdPlusOne.length + table.large.retainedBytes() + 8L * table.byId.length;
    }
    return bytes;
  }
}
