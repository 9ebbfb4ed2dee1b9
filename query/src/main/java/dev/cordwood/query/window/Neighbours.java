package dev.cordwood.query.window;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows around given rows of one stream, which must come in order. It reads the times of
 * the nearest blocks first, and of no block that is further away than the neighbours found.
 */
final class Neighbours {
  private final Slice stream;
  private final Pipe.StreamContext pipe;
  private final TimeRange window;
  private final RowFilter permitted;
  private final List<Block> unread;
  private final @Nullable Block anyBlock;
  private final TreeSet<StreamRow> known = new TreeSet<>();
  private final MemoryBudget.Reservation memory;

  Neighbours(
      Slice stream,
      List<Block> blocks,
      TimeRange window,
      RowFilter permitted,
      Pipe.StreamContext pipe,
      MemoryBudget.Reservation memory) {
    this.stream = stream;
    this.window = window;
    this.permitted = permitted;
    this.pipe = pipe;
    this.unread = new ArrayList<>(blocks);
    this.anyBlock = blocks.isEmpty() ? null : blocks.getFirst();
    this.memory = memory;
  }

  /** The row and its neighbours in order, or null if this call only read a block towards that. */
  @Nullable List<StreamRow> around(StreamRow match) {
    return around(match, match);
  }

  /** The same for all rows of one time, of which there may be none. */
  @Nullable List<StreamRow> around(long time) {
    return anyBlock == null
        ? List.of()
        : around(
            new StreamRow(time, Long.MIN_VALUE, anyBlock),
            new StreamRow(time, Long.MAX_VALUE, anyBlock));
  }

  private @Nullable List<StreamRow> around(StreamRow first, StreamRow last) {
    List<StreamRow> before = nearest(known.headSet(first, false).descendingSet(), pipe.before());
    List<StreamRow> after = nearest(known.tailSet(last, false), pipe.after());

    TimeRange open =
        new TimeRange(
            reach(before, pipe.before(), first, window.min()),
            reach(after, pipe.after(), last, window.max()));
    Optional<Block> nearest =
        unread.stream()
            .filter(block -> block.timeRange().overlaps(open))
            .min(Comparator.comparingLong(block -> distance(block.timeRange(), first.time())));
    if (nearest.isPresent()) {
      unread.removeIf(block -> block.position() == nearest.get().position());
      read(nearest.get());
      return null;
    }
    List<StreamRow> context = new ArrayList<>(before.reversed());

    context.addAll(first.arrival() == last.arrival() ? List.of(first) : known.subSet(first, last));
    context.addAll(after);
    known.headSet(before.isEmpty() ? first : before.getLast(), false).clear();
    return context;
  }

  private List<StreamRow> nearest(Set<StreamRow> outwards, long most) {
    return outwards.stream().takeWhile(row -> window.contains(row.time())).limit(most).toList();
  }

  /** The furthest time at which another row could still be a neighbour. */
  private static long reach(List<StreamRow> found, long most, StreamRow match, long edge) {
    return found.size() < most ? edge : (found.isEmpty() ? match : found.getLast()).time();
  }

  private static long distance(TimeRange range, long time) {
    return Math.max(
        0, Math.max(Saturated.add(range.min(), -time), Saturated.add(time, -range.max())));
  }

  private void read(Block block) {
    Column streams = block.column(Fields.STREAM);
    long[] times = ((NumberColumn) block.column(Fields.TIME)).values();
    Slice value = new Slice();
    Batch candidates = Batch.of(block).filter(permitted.within(block));
    for (int i = 0; i < candidates.count(); i++) {
      int row = candidates.rows()[i];
      streams.read(row, value);
      if (value.contentEquals(stream)) {
        known.add(StreamRow.of(times[row], block, row));
      }
    }
    memory.resize(StreamContext.ROW_BYTES * known.size());
  }
}
