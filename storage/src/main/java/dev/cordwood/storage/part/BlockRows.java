package dev.cordwood.storage.part;

import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.encoding.Gathered;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The rows chosen for one block, in order, as references into their sources. */
public final class BlockRows {
  /** A block ends early at this size, so that decoding one never takes much memory. */
  private static final long MOST_BYTES = 16 << 20;

  private static final Column ABSENT = ConstantColumn.empty(1);

  private final Tenant tenant;
  private final List<RowSource> sources = new ArrayList<>();
  private final IdentityHashMap<RowSource, Integer> sourceNumbers = new IdentityHashMap<>();
  private final int capacity;
  private char[] sourceOf = new char[16];
  private char[] rowOf = new char[16];
  private long[] presenceBySource = new long[16];
  private @Nullable RowSource lastSource;
  private int size;
  private long bytes;

  public BlockRows(Tenant tenant, int capacity) {
    this.tenant = tenant;
    this.capacity = capacity;
  }

  public void add(RowSource source, int row) {
    if (size == rowOf.length) {
      sourceOf = Arrays.copyOf(sourceOf, 8 * size);
      rowOf = Arrays.copyOf(rowOf, 8 * size);
    }
    sourceOf[size] = isLast(source) ? sourceOf[size - 1] : numberOf(source);
    presenceBySource[sourceOf[size]] |= source.presence(row);
    rowOf[size++] = (char) row;
    lastSource = source;
    bytes += source.rowBytes(row);
  }

  @SuppressWarnings("ReferenceEquality") // A source is known by its identity.
  private boolean isLast(RowSource source) {
    return source == lastSource;
  }

  private char numberOf(RowSource source) {
    Integer number = sourceNumbers.get(source);
    if (number == null) {
      number = sources.size();
      sourceNumbers.put(source, number);
      sources.add(source);
      if (number == presenceBySource.length) {
        presenceBySource = Arrays.copyOf(presenceBySource, 2 * number);
      }
    }
    return (char) number.intValue();
  }

  /** Whether the next row, which is of {@code nextTenant}, belongs in this block. */
  public boolean accepts(Tenant nextTenant) {
    return size < capacity && bytes < MOST_BYTES && tenant.equals(nextTenant);
  }

  Tenant tenant() {
    return tenant;
  }

  int size() {
    return size;
  }

  BlockRows slice(int from, int to) {
    BlockRows slice = new BlockRows(tenant, capacity);
    for (int i = from; i < to; i++) {
      slice.add(sources.get(sourceOf[i]), rowOf[i]);
    }
    return slice;
  }

  long[] times() {
    long[][] sourceTimes = sources.stream().map(RowSource::times).toArray(long[][]::new);
    long[] times = new long[size];
    for (int i = 0; i < size; i++) {
      times[i] = sourceTimes[sourceOf[i]][rowOf[i]];
    }
    return times;
  }

  Gathered streams() {
    return new Gathered(
        sources.stream().map(RowSource::streams).toArray(Column[]::new), sourceOf, rowOf, size);
  }

  /** The fields that some row has, each with the numbers of the sources that may. */
  SortedMap<String, List<Integer>> presentFields() {
    Map<String, List<Integer>> listed = new HashMap<>();
    for (int source = 0; source < sources.size(); source++) {
      int at = 0;
      for (String field : sources.get(source).fieldNames()) {
        if ((presenceBySource[source] >>> (at++ % Long.SIZE) & 1) != 0) {
          listed.computeIfAbsent(field, _ -> new ArrayList<>()).add(source);
        }
      }
    }
    // Chains of each source's rows, so that a rare field costs only the rows of its sources.
    int[] first = new int[sources.size()];
    int[] next = new int[size];
    Arrays.fill(first, -1);
    for (int i = size - 1; i >= 0; i--) {
      next[i] = first[sourceOf[i]];
      first[sourceOf[i]] = i;
    }
    SortedMap<String, List<Integer>> present = new TreeMap<>(Fields.ORDER);
    listed.forEach(
        (field, holders) -> {
          if (holders.stream().anyMatch(source -> hasValue(source, field, first[source], next))) {
            present.put(field, holders);
          }
        });
    return present;
  }

  private boolean hasValue(int source, String field, int first, int[] next) {
    Column column = sources.get(source).column(field);
    for (int i = first; i >= 0; i = next[i]) {
      if (!column.isEmpty(rowOf[i])) {
        return true;
      }
    }
    return false;
  }

  Gathered field(String field, List<Integer> holders) {
    Column[] columns = new Column[sources.size()];
    Arrays.fill(columns, ABSENT);
    for (int source : holders) {
      columns[source] = sources.get(source).column(field);
    }
    return new Gathered(columns, sourceOf, rowOf, size);
  }
}
