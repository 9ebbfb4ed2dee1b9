package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.keys.TupleIds;
import dev.cordwood.query.stats.Accumulator;
import dev.cordwood.query.stats.Accumulators;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Groups and their states, in memory. Large or spilled tables meet through partial batches, whose
 * columns are the keys and then one encoded state for each aggregate, named by their numbers.
 */
final class GroupTable {
  /** Roughly how much state goes into one batch. */
  private static final long BATCH_BYTES = 1 << 20;

  private final GroupPlan plan;
  private final TupleIds keys;
  private final @Nullable Buckets[] buckets;
  private final Combinations combinations = new Combinations();
  private final List<Accumulator> accumulators;
  private int capacity;
  private int[] groups = new int[1];
  private int[] chosenGroups = new int[0];

  GroupTable(GroupPlan plan) {
    this.plan = plan;
    this.keys = new TupleIds(plan.keyCount());
    this.buckets = new Buckets[plan.keyCount()];
    for (int at = 0; at < buckets.length; at++) {
      Bucket bucket = plan.stats().by().get(at).bucket();
      buckets[at] = bucket == null ? null : new Buckets(bucket);
    }

    this.accumulators =
        plan.stats().aggregates().stream()
            .map(each -> Accumulators.of(each.function(), plan.rateSeconds()))
            .toList();
    grow();
  }

  int size() {
    return keys.size();
  }

  void add(Batch batch) {
    List<Column> columns = new ArrayList<>(buckets.length);
    boolean oneGroup = true;
    for (int at = 0; at < buckets.length; at++) {
      String field = plan.stats().by().get(at).field();
      Buckets rounding = buckets[at];
      Column column = rounding == null ? batch.column(field) : rounding.of(batch, field);
      oneGroup &= column instanceof ConstantColumn;
      columns.add(column);
    }
    if (oneGroup) {
      assign(columns, batch, 1);
      addToOne(batch, groups[0]);
    } else if (combinations.assign(columns, batch, keys)) {
      grow();
      addCombined(batch);
    } else {
      assign(columns, batch, batch.count());
      addEach(batch);
    }
  }

  private void addToOne(Batch batch, int group) {
    for (int at = 0; at < accumulators.size(); at++) {
      Batch chosen = batch.filter(plan.conditions().get(at));
      if (chosen.count() > 0 && !accumulators.get(at).addToOne(chosen, group)) {
        Arrays.fill(groups(chosen.count()), 0, chosen.count(), group);
        accumulators.get(at).add(chosen, groups);
      }
    }
  }

  private void addCombined(Batch batch) {
    for (int at = 0; at < accumulators.size(); at++) {
      Accumulator accumulator = accumulators.get(at);
      Batch chosen = batch.filter(plan.conditions().get(at));
      if (accumulator.onlyCountsRows()) {
        combinations.addRows(chosen, accumulator);
      } else if (chosen.count() > 0) {
        combinations.groupsOf(chosen, groups(chosen.count()));
        accumulator.add(chosen, groups);
      }
    }
  }

  private void addEach(Batch batch) {
    for (int at = 0; at < accumulators.size(); at++) {
      Batch chosen = batch.filter(plan.conditions().get(at));
      if (chosen.count() > 0) {
        accumulators
            .get(at)
            .add(chosen, chosen.count() == batch.count() ? groups : groupsOf(chosen, batch));
      }
    }
  }

  private int[] groups(int count) {
    if (groups.length < count) {
      groups = new int[count];
    }
    return groups;
  }

  /** The groups of those of a batch's rows that were chosen. */
  private int[] groupsOf(Batch chosen, Batch batch) {
    if (chosenGroups.length < groups.length) {
      chosenGroups = new int[groups.length];
    }
    int[] all = batch.rows();
    int[] rows = chosen.rows();
    for (int i = 0, at = 0; i < chosen.count(); i++) {
      while (all[at] != rows[i]) {
        at++;
      }
      chosenGroups[i] = groups[at];
    }
    return chosenGroups;
  }

  /** Merges in a whole table of the same plan, which is of no use afterwards. */
  void absorb(GroupTable other) {
    int[] ownGroups = keys.absorb(other.keys);
    grow();
    for (int at = 0; at < accumulators.size(); at++) {
      accumulators.get(at).absorb(other.accumulators.get(at), ownGroups);
    }
  }

  void merge(Batch partial) {
    List<Column> columns = partial.fieldNames().stream().map(partial::column).toList();
    assign(columns.subList(0, plan.keyCount()), partial, partial.count());
    Slice state = new Slice();
    for (int at = 0; at < accumulators.size(); at++) {
      Column states = columns.get(plan.keyCount() + at);
      for (int i = 0; i < partial.count(); i++) {
        states.read(partial.rows()[i], state);
        accumulators
            .get(at)
            .mergeState(groups[i], new ByteReader(state.bytes(), state.from(), state.to()));
      }
    }
  }

  private void assign(List<Column> columns, Batch batch, int count) {
    keys.assign(columns, batch.rows(), count, groups(count));

    grow();
  }

  private void grow() {
    if (capacity < size()) {
      capacity = Math.max(size(), capacity + capacity / 2);
      accumulators.forEach(accumulator -> accumulator.grow(capacity));
    }
  }

  /** All groups, in pieces that each make a batch of a fair size. */
  List<int[]> pieces() {
    return pieces(IntStream.range(0, size()).toArray());
  }

  List<int[]> pieces(int[] ids) {
    int most =
        Math.clamp(BATCH_BYTES * size() / Math.max(1, retainedBytes()), 1, Batch.TARGET_ROWS);
    List<int[]> pieces = new ArrayList<>();
    for (int from = 0; from < ids.length; from += most) {
      pieces.add(Arrays.copyOfRange(ids, from, Math.min(ids.length, from + most)));
    }
    return pieces;
  }

  List<Column> keys(int[] ids) {
    return keys.columns(ids, ids.length);
  }

  Batch partial(int[] ids) {
    Map<String, Column> columns = new LinkedHashMap<>();
    keys(ids).forEach(column -> columns.put(Integer.toString(columns.size()), column));
    for (Accumulator accumulator : accumulators) {
      TextColumnBuilder states = new TextColumnBuilder();
      for (int group : ids) {
        accumulator.writeState(group, states.value());
        states.endValue();
      }
      columns.put(Integer.toString(columns.size()), states.build());
    }
    return Batch.of(columns, ids.length);
  }

  /** The results of one of the {@link #pieces()}, each column made only if it is read. */
  Batch results(int[] ids) {
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    List<Column> keyColumns = new ArrayList<>();
    for (int at = 0; at < plan.keyCount(); at++) {
      int key = at;
      columns.put(
          plan.stats().by().get(at).field(),
          () -> {
            if (keyColumns.isEmpty()) {
              keyColumns.addAll(keys(ids));
            }
            return keyColumns.get(key);
          });
    }

    for (int at = 0; at < accumulators.size(); at++) {
      Accumulator accumulator = accumulators.get(at);
      columns.put(
          plan.stats().aggregates().get(at).name(),
          () -> accumulator.results(ids[0], ids[0] + ids.length));
    }
    return Batch.of(Map.of(), ids.length).withLazy(columns);
  }

  long retainedBytes() {
    long bytes = keys.retainedBytes();
    for (Accumulator accumulator : accumulators) {
      bytes += accumulator.retainedBytes();
    }
    return bytes;
  }
}
