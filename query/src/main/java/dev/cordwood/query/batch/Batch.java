package dev.cordwood.query.batch;

import dev.cordwood.query.filter.Columns;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.filter.Verdict;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Columns of {@link #size} rows, and a selection of those rows. Only selected rows exist for a
 * query; a computed column may hold anything in the others. Columns are decoded or computed when
 * first asked for, so a field that nobody reads costs nothing.
 *
 * <p>Each method returns a new batch. A batch belongs to one thread and may borrow buffers from the
 * cursor that gave it, so it lasts only until that cursor's next call: {@link #copy} it to keep it.
 */
public final class Batch implements Columns {
  /** A good number of rows for a batch that a pipe makes. */
  public static final int TARGET_ROWS = 4096;

  private static final int[] EVERY_ROW = IntStream.range(0, Column.MAX_ROWS).toArray();

  public static final Batch EMPTY = of(Map.of(), 0);

  private final Layer layer;
  private final int size;
  private final int[] rows;
  private final int count;
  private final @Nullable Block origin;

  private Batch(Layer layer, int size, int[] rows, int count, @Nullable Block origin) {
    this.layer = layer;
    this.size = size;
    this.rows = rows;
    this.count = count;
    this.origin = origin;
  }

  public static Batch of(Block block) {
    return new Batch(new BlockLayer(block), block.rows(), EVERY_ROW, block.rows(), block);
  }

  /** All rows of some columns, in the order of the map. At most {@link Column#MAX_ROWS}. */
  public static Batch of(Map<String, ? extends Column> columns, int size) {
    return new Batch(new FixedLayer(columns, size), size, EVERY_ROW, size, null);
  }

  /** 0, 1, 2 and so on, as far as any batch goes. The array must not be changed. */
  public static int[] everyRow() {
    return EVERY_ROW;
  }

  public int size() {
    return size;
  }

  /** The selected rows, ascending, in the first {@link #count} places. It must not be changed. */
  public int[] rows() {
    return rows;
  }

  public int count() {
    return count;
  }

  @Override
  public List<String> fieldNames() {
    return layer.fieldNames();
  }

  /**
   * The names that the patterns give, in their order. An exact name counts even if it is absent.
   */
  public List<String> fieldNames(List<FieldPattern> patterns) {
    return expand(patterns, layer);
  }

  @Override
  public Column column(String field) {
    return layer.column(field);
  }

  /** The columns of {@link #fieldNames(List)}. */
  public List<Column> columns(List<FieldPattern> patterns) {
    List<Column> columns = new ArrayList<>();
    fieldNames(patterns).forEach(name -> columns.add(column(name)));
    return columns;
  }

  /** How many selected rows have the field. Metadata tells, if it is on all rows or all count. */
  public int countPresent(String field) {
    Block block = storedIn(field);
    if (block != null) {
      ColumnSummary summary = block.summary(field);
      int present = summary == null ? 0 : summary.presentRows();
      if (present == 0 || present == size || count == size) {
        return Math.min(present, count);
      }
    }
    Column column = column(field);
    int present = 0;
    for (int i = 0; i < count; i++) {
      present += column.isEmpty(rows[i]) ? 0 : 1;
    }
    return present;
  }

  /** The block whose rows these still are, number for number, whatever became of their fields. */
  public @Nullable Block origin() {
    return origin;
  }

  /** The block whose metadata still describes the field, if there is one. */
  public @Nullable Block storedIn(String field) {
    return layer.storedIn(field);
  }

  /** Narrows the selection to some of its rows, ascending. The batch keeps the array. */
  public Batch select(int[] chosen, int chosenCount) {
    return new Batch(layer, size, chosen, chosenCount, origin);
  }

  /** Narrows the selection to its places {@code [from, to)}. */
  public Batch slice(int from, int to) {
    return select(from == 0 ? rows : Arrays.copyOfRange(rows, from, to), to - from);
  }

  public Batch filter(RowFilter filter) {
    return switch (count == 0 ? Verdict.ALL : filter.verdict()) {
      case ALL -> this;
      case NONE -> select(rows, 0);
      case SOME -> {
        int[] kept = Arrays.copyOf(rows, count);
        yield select(kept, filter.keep(this, kept, count));
      }
    };
  }

  /** Sets a field. One that exists keeps its place among the others; a new one comes last. */
  public Batch with(String field, Column column) {
    return withLazy(field, () -> column);
  }

  /** Sets a field to a column that is computed at most once, and only if it is read. */
  public Batch withLazy(String field, Supplier<? extends Column> column) {
    return withLazy(Map.of(field, column));
  }

  /** Sets many fields, in the order of the map. */
  public Batch withLazy(Map<String, ? extends Supplier<? extends Column>> columns) {
    return over(new AddedLayer(layer, columns));
  }

  /** Only the fields of {@link #fieldNames(List)}, in that order. */
  public Batch keep(List<FieldPattern> patterns) {
    return over(
        new NarrowedLayer(
            layer,
            name -> FieldPattern.anyMatches(patterns, name),
            base -> expand(patterns, base),
            size));
  }

  public Batch without(Predicate<String> dropped) {
    Predicate<String> visible = dropped.negate();
    return over(
        new NarrowedLayer(
            layer, visible, base -> base.fieldNames().stream().filter(visible).toList(), size));
  }

  /** A batch whose row {@code i} is row {@code chosen[i]} of this one. It keeps the array. */
  public Batch gather(int[] chosen, int chosenCount) {
    Layer gathered = new GatheredLayer(layer, chosen, chosenCount);
    return new Batch(gathered, chosenCount, EVERY_ROW, chosenCount, null);
  }

  /** The selected rows alone, all decoded, in a batch that any thread may keep. */
  public Batch copy() {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (String name : fieldNames()) {
      columns.put(name, Gather.copy(column(name), rows, count));
    }
    return of(columns, count);
  }

  /** A handle that takes almost no memory and reads all rows from storage again, if that can be. */
  public @Nullable Batch unloaded() {
    Layer light = layer.unloaded();
    return light == null ? null : new Batch(light, size, EVERY_ROW, size, origin);
  }

  /** Roughly how much heap the columns take. It decodes them all. */
  public long retainedBytes() {
    long bytes = 128;
    for (String name : fieldNames()) {
      bytes += 64 + column(name).retainedBytes();
    }
    return bytes;
  }

  private Batch over(Layer changed) {
    return new Batch(changed, size, rows, count, origin);
  }

  private static List<String> expand(List<FieldPattern> patterns, Columns columns) {
    Set<String> names = new LinkedHashSet<>();
    for (FieldPattern pattern : patterns) {
      if (pattern.prefix()) {
        columns.fieldNames().stream().filter(pattern::matches).forEach(names::add);
      } else {
        names.add(pattern.name());
      }
    }
    return new ArrayList<>(names);
  }
}
