package dev.cordwood.query.sort;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.Decimals;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import java.util.Arrays;

/** {@link ValueOrder#key} for many rows at once, without printing numbers. One thread uses it. */
public final class Ranks {
  private final ValueOrder order = new ValueOrder();
  private final Slice value = new Slice();
  private long[] ranks = new long[0];

  /** The rank of each selected row by its place, lowest first, until the next call. */
  public long[] of(Batch batch, Column column, boolean descending) {
    int count = batch.count();
    int[] rows = batch.rows();
    if (ranks.length < count) {
      ranks = new long[count];
    }
    long flip = descending ? -1 : 0;
    switch (column) {
      case ConstantColumn _ -> Arrays.fill(ranks, 0, count, rank(column, 0) ^ flip);
      case DictionaryColumn(char[] codes, Column entries, _) when entries.size() < count -> {
        long[] byCode = new long[entries.size()];
        Arrays.setAll(byCode, code -> rank(entries, code) ^ flip);
        for (int i = 0; i < count; i++) {
          ranks[i] = byCode[codes[rows[i]]];
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          ranks[i] = rank(column, rows[i]) ^ flip;
        }
      }
    }
    return ranks;
  }

  private long rank(Column column, int row) {
    if (column instanceof NumberColumn numbers && !numbers.isEmpty(row)) {
      long units = numbers.values()[row];
      if (numbers.kind() == NumberColumn.Kind.TIME) {
        return ValueOrder.keyOfTime(units);
      }
      if (numbers.kind() == NumberColumn.Kind.DECIMAL && Decimals.isExact(units, numbers.scale())) {
        return ValueOrder.keyOfNumber(Decimals.toDouble(units, numbers.scale()));
      }
    }
    if (column instanceof FloatColumn(double[] floats, _)
        && Math.abs(floats[row]) < 0x1p53
        && floats[row] != 0) {
      return ValueOrder.keyOfNumber(floats[row]);
    }
    column.read(row, value);
    return order.key(value);
  }

  /** A rank that no row of the block is below. */
  static long best(Block block, SortKey key) {
    if (key.field().equals(Fields.TIME)) {
      TimeRange times = block.timeRange();
      return key.descending()
          ? ~ValueOrder.keyOfTime(times.max())
          : ValueOrder.keyOfTime(times.min());
    }
    ColumnSummary summary = block.summary(key.field());
    if (summary == null) {
      return key.descending() ? ~ValueOrder.KEY_OF_EMPTY : ValueOrder.KEY_OF_EMPTY;
    }
    ColumnSummary.Bounds bounds = summary.bounds();
    if (bounds == null || (!key.descending() && summary.presentRows() < block.rows())) {
      return Long.MIN_VALUE;
    }
    long[] units = {key.descending() ? bounds.max() : bounds.min()};
    int format = bounds.kind() == NumberColumn.Kind.TIME ? NumberColumn.TRIMMED : bounds.scale();
    long rank =
        new Ranks()
            .rank(new NumberColumn(bounds.kind(), units, bounds.scale(), null, format, 1), 0);
    return key.descending() ? ~rank : rank;
  }
}
