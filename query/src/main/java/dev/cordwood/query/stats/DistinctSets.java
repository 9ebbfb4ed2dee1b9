package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchCodec;
import dev.cordwood.query.keys.LongIds;
import dev.cordwood.query.keys.TupleIds;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * A set of tuples for each group. A tuple is stored once, whatever groups have it, and its first
 * group is noted beside it; only its further groups need a hash table of pairs.
 */
final class DistinctSets {
  private final int width;
  private final long limit;
  private final TupleIds tuples;
  private int[] firstGroupPlusOne = new int[8];
  private final LongIds furtherPairs = new LongIds();

  // Each group's members are a linked list. Links count from one, so that zero ends a list.
  private int[] sizes = new int[0];
  private int[] heads = new int[0];
  private int[] memberTuples = new int[8];
  private int[] memberLinks = new int[8];
  private int members;

  /** False while there is one group and it has all tuples, so that no members need be noted. */
  private boolean linked;

  private int[] chosenRows = new int[0];
  private int[] chosenGroups = new int[0];
  private int[] ids = new int[0];

  /** A group takes no more tuples once it has {@code limit}. */
  DistinctSets(int width, long limit) {
    this.width = width;
    this.limit = limit;
    this.tuples = new TupleIds(width);
    this.linked = limit != Pipe.NO_LIMIT || width == 0;
  }

  void grow(int capacity) {
    sizes = Arrays.copyOf(sizes, capacity);
    heads = Arrays.copyOf(heads, capacity);
    if (capacity > 1) {
      link();
    }
  }

  private void link() {
    if (!linked) {
      linked = true;
      makeRoom();
      for (int tuple = 0; tuple < tuples.size(); tuple++) {
        addMember(0, tuple);
      }
    }
  }

  private void makeRoom() {
    if (firstGroupPlusOne.length < tuples.size()) {
      firstGroupPlusOne = Arrays.copyOf(firstGroupPlusOne, 2 * tuples.size());
    }
  }

  int size(int group) {
    return linked ? sizes[group] : tuples.size();
  }

  /** Adds the tuples of the first {@code count} rows, except those whose values are all empty. */
  void add(List<Column> columns, int[] rows, int count, int[] groups) {
    if (ids.length < count) {
      chosenRows = new int[count];
      chosenGroups = new int[count];
      ids = new int[count];
    }
    int[] places = ids;
    int present =
        width == 1
            ? Presence.places(columns.getFirst(), rows, count, places)
            : placesWithAny(columns, rows, count, places);
    if (!linked) {
      gather(rows, places, present, chosenRows);
      tuples.assign(columns, chosenRows, present, ids);
      return;
    }
    int chosen = choose(rows, groups, places, present);
    tuples.assign(columns, chosenRows, chosen, ids);
    makeRoom();
    addMembers(chosen);
  }

  private static int placesWithAny(List<Column> columns, int[] rows, int count, int[] places) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      boolean present = false;
      for (int at = 0; at < columns.size() && !present; at++) {
        present = !columns.get(at).isEmpty(rows[i]);
      }
      places[kept] = i;
      kept += present ? 1 : 0;
    }
    return kept;
  }

  private static void gather(int[] values, int[] places, int count, int[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = values[places[i]];
    }
  }

  /** Chooses the rows at some places whose groups are not full. */
  private int choose(int[] rows, int[] groups, int[] places, int count) {
    int chosen = 0;
    for (int i = 0; i < count; i++) {
      chosenRows[chosen] = rows[places[i]];
      chosenGroups[chosen] = groups[places[i]];
      chosen += sizes[groups[places[i]]] < limit ? 1 : 0;
    }
    return chosen;
  }

  private void addMembers(int count) {
    for (int i = 0; i < count; i++) {
      offer(chosenGroups[i], ids[i]);
    }
  }

  /** Adds each of the other's sets to that of the group at its place in {@code groups}. */
  void absorb(DistinctSets other, int[] groups) {
    int[] ownTuples = tuples.absorb(other.tuples);
    if (linked) {
      other.link();
      makeRoom();
      for (int group = 0; group < groups.length; group++) {
        for (int member = other.heads[group]; member != 0; member = other.memberLinks[member]) {
          offer(groups[group], ownTuples[other.memberTuples[member]]);
        }
      }
    }
  }

  private void offer(int group, int tuple) {
    if (firstGroupPlusOne[tuple] != group + 1 && sizes[group] < limit) {
      addMember(group, tuple);
    }
  }

  private void addMember(int group, int tuple) {
    if (firstGroupPlusOne[tuple] == 0) {
      firstGroupPlusOne[tuple] = group + 1;
    } else if (furtherPairs.putIfAbsent(((long) group << 32) | tuple, members) != members) {
      return;
    }
    if (++members == memberTuples.length) {
      memberTuples = Arrays.copyOf(memberTuples, 2 * members);
      memberLinks = Arrays.copyOf(memberLinks, 2 * members);
    }
    memberTuples[members] = tuple;
    memberLinks[members] = heads[group];
    heads[group] = members;
    sizes[group]++;
  }

  /** Hands over a group's tuples, some thousand at a time. */
  void forEach(int group, Consumer<List<Column>> action) {
    int[] piece = new int[Math.min(size(group), Batch.TARGET_ROWS)];
    for (int member = linked ? heads[group] : tuples.size(); member != 0; ) {
      int count = 0;
      for (;
          member != 0 && count < piece.length;
          member = linked ? memberLinks[member] : member - 1) {
        piece[count++] = linked ? memberTuples[member] : member - 1;
      }

      action.accept(tuples.columns(piece, count));
    }
  }

  void writeState(int group, ByteBuilder out) {
    forEach(group, columns -> columns.forEach(column -> BatchCodec.write(column, out)));
  }

  void mergeState(int group, ByteReader in) {
    while (in.remaining() > 0) {
      List<Column> columns = new ArrayList<>();
      while (columns.size() < width) {
        columns.add(BatchCodec.readColumn(in));
      }
      int[] groups = new int[columns.getFirst().size()];
      Arrays.fill(groups, group);
      add(columns, Batch.everyRow(), groups.length, groups);
    }
  }

  long retainedBytes() {
    return tuples.retainedBytes()
        + furtherPairs.retainedBytes()
        + 4L * firstGroupPlusOne.length
        + 8L * (sizes.length + memberTuples.length)
        + 12L * ids.length;
  }
}
