package dev.cordwood.query.stats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.sort.Ranks;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.value.ValueOrder;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * {@code min} and {@code max}, and the {@code field_} and {@code row_} forms, which skip empty
 * values and give something else of the winning row. Rows compete by rank, and only each group's
 * winner in a batch is copied.
 */
final class Extreme implements TextResults {
  private static final int NONE = -1;

  private final List<FieldPattern> by;
  private final boolean max;
  private final @Nullable RowText companion;
  private final String nothing;

  private final Texts values = new Texts();
  private final Texts companions = new Texts();
  private long[] bestRanks = new long[0];

  /** The row of the current column that beats the group's value, or {@link #NONE}. */
  private int[] challengers = new int[0];

  private final Ranks ranker = new Ranks();
  private final ValueOrder order = new ValueOrder();
  private final Slice value = new Slice();
  private final Slice best = new Slice();

  private Extreme(List<FieldPattern> by, boolean max, @Nullable RowText companion, String nothing) {
    this.by = by;
    this.max = max;
    this.companion = companion;
    this.nothing = nothing;
  }

  static Extreme ofValues(List<FieldPattern> fields, boolean max) {
    return new Extreme(fields, max, null, "");
  }

  static Extreme ofField(String by, boolean max, String field) {
    return new Extreme(FieldPattern.listOf(by), max, RowText.field(field), "");
  }

  static Extreme ofRow(String by, boolean max, List<FieldPattern> fields) {
    return new Extreme(
        FieldPattern.listOf(by), max, RowText.json(batch -> batch.fieldNames(fields)), "{}");
  }

  @Override
  public void grow(int capacity) {
    int old = bestRanks.length;
    values.grow(capacity);
    companions.grow(capacity);
    bestRanks = Arrays.copyOf(bestRanks, capacity);
    challengers = Arrays.copyOf(challengers, capacity);
    Arrays.fill(bestRanks, old, capacity, Long.MAX_VALUE);
    Arrays.fill(challengers, old, capacity, NONE);
  }

  @Override
  public void add(Batch batch, int[] groups) {
    IntFunction<byte[]> rows = companion == null ? null : companion.lazily(batch);
    for (FieldPattern pattern : by) {
      // A row that lacks a field of a prefix has no value to offer, whatever its block holds.
      boolean skipsEmpty = companion != null || pattern.prefix();
      for (Column column : batch.columns(List.of(pattern))) {
        challenge(batch, groups, column, skipsEmpty);
        for (int i = 0; i < batch.count(); i++) {
          int row = challengers[groups[i]];
          if (row != NONE) {
            challengers[groups[i]] = NONE;
            column.read(row, value);
            values.set(groups[i], value.toArray());
            if (rows != null) {
              companions.set(groups[i], rows.apply(row));
            }
          }
        }
      }
    }
  }

  private void challenge(Batch batch, int[] groups, Column column, boolean skipsEmpty) {
    long[] ranks = ranker.of(batch, column, max);
    for (int i = 0; i < batch.count(); i++) {
      int group = groups[i];
      int row = batch.rows()[i];
      if (ranks[i] <= bestRanks[group]
          && !(skipsEmpty && column.isEmpty(row))
          && (ranks[i] < bestRanks[group] || winsTie(column, row, group))) {
        bestRanks[group] = ranks[i];
        challengers[group] = row;
      }
    }
  }

  private boolean winsTie(Column column, int row, int group) {
    byte[] held = values.get(group);
    if (challengers[group] != NONE) {
      column.read(challengers[group], best);
    } else if (held != null) {
      best.set(held, 0, held.length);
    } else {
      return true;
    }
    column.read(row, value);
    return !value.contentEquals(best) && (order.compare(value, best) > 0) == max;
  }

  @Override
  public void writeState(int group, ByteBuilder out) {
    values.write(group, out);
    companions.write(group, out);
  }

  @Override
  public void mergeState(int group, ByteReader in) {
    byte[] other = Texts.read(in);
    byte[] otherCompanion = Texts.read(in);
    byte[] held = values.get(group);
    if (other != null && (held == null || (order.compare(other, held) > 0) == max)) {
      values.set(group, other);
      bestRanks[group] = order.key(other, 0, other.length) ^ (max ? -1 : 0);
      if (otherCompanion != null) {
        companions.set(group, otherCompanion);
      }
    }
  }

  @Override
  public void appendResult(int group, ByteBuilder out) {
    byte[] result = (companion == null ? values : companions).get(group);
    out.append(result == null ? nothing.getBytes(UTF_8) : result);
  }

  @Override
  public long retainedBytes() {
    return values.retainedBytes() + companions.retainedBytes() + 12L * bestRanks.length;
  }
}
