package dev.cordwood.query.window;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.StreamLabels;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * {@code stream_context}. Streams come in the order of their first match. Each match has a context
 * of its own, no row is in two, and if there are several, a row of {@code ---} follows each.
 */
public final class StreamContext {
  /** The heap that the place of one row takes. */
  public static final long ROW_BYTES = 88;

  private final Pipe.StreamContext pipe;
  private final Table table;
  private final RowFilter permitted;
  private final boolean partial;
  private final Execution execution;
  private final MemoryBudget.Reservation memory;

  /** The rows that matched in one stream, and the contexts around them. */
  private record Found(Text stream, List<StreamRow> matches, List<List<StreamRow>> contexts) {}

  private StreamContext(
      Pipe.StreamContext pipe,
      Table table,
      Filter permitted,
      boolean partial,
      Execution execution) {
    this.permitted = RowFilter.compile(permitted);
    this.pipe = pipe;
    this.table = table;
    this.partial = partial;
    this.execution = execution;
    this.memory = execution.reserve("stream_context");
  }

  /**
   * {@code input} must come straight from a scan of the table. Only rows that are {@code permitted}
   * can be neighbours.
   */
  public static Flow of(
      Flow input,
      Pipe.StreamContext pipe,
      Table table,
      Filter permitted,
      boolean partial,
      Execution execution) {
    return Flow.ordered(
        () -> new StreamContext(pipe, table, permitted, partial, execution).rows(input));
  }

  /** One shard's rows at the anchors' times and nearest to them, each once. */
  public static Flow around(
      List<Anchors> anchors,
      Pipe.StreamContext pipe,
      Table table,
      Filter permitted,
      boolean partial,
      Execution execution) {
    return Flow.of(
        () -> {
          StreamContext context = new StreamContext(pipe, table, permitted, partial, execution);
          Queue<Anchors> waiting = new ConcurrentLinkedQueue<>(anchors);
          return execution.lanes(anchors.size(), () -> context.candidates(waiting));
        });
  }

  private Cursor candidates(Queue<Anchors> waiting) {
    MemoryBudget.Reservation laneMemory = execution.reserve("stream_context");
    return Cursor.concatenating(
        () -> {
          Anchors anchors = waiting.poll();
          return anchors == null
              ? null
              : new Candidates(
                  anchors.times(),
                  neighboursOf(
                      anchors.stream(),
                      new TimeRange(anchors.times().getFirst(), anchors.times().getLast()),
                      laneMemory));
        });
  }

  private Cursor rows(Flow input) {
    Map<Text, Found> byStream = new HashMap<>();
    execution.collect(input, () -> batch -> note(batch, byStream));
    Queue<Found> waiting = new ConcurrentLinkedQueue<>(byStream.values());
    execution.run(execution.lanes(waiting.size(), () -> seeking(waiting)));
    List<Found> streams =
        byStream.values().stream()
            .sorted(Comparator.comparing(each -> each.matches().getFirst()))
            .toList();
    List<List<StreamRow>> contexts =
        streams.stream().flatMap(each -> each.contexts().stream()).toList();
    return new ContextRows(contexts, contexts.size() > 1);
  }

  private void note(Batch batch, Map<Text, Found> byStream) {
    Block block = requireNonNull(batch.origin());
    Column streams = batch.column(Fields.STREAM);
    long[] times = ((NumberColumn) batch.column(Fields.TIME)).values();
    memory.grow(ROW_BYTES * batch.count());
    Slice value = new Slice();
    synchronized (byStream) {
      for (int i = 0; i < batch.count(); i++) {
        int row = batch.rows()[i];
        streams.read(row, value);
        byStream
            .computeIfAbsent(
                Text.of(value.bytes(), value.from(), value.to()),
                stream -> new Found(stream, new ArrayList<>(), new ArrayList<>()))
            .matches()
            .add(StreamRow.of(times[row], block, row));
      }
    }
  }

  /** A lane that fills in the contexts of one waiting stream after another. */
  private Cursor seeking(Queue<Found> waiting) {
    MemoryBudget.Reservation laneMemory = execution.reserve("stream_context");
    return Cursor.concatenating(
        () -> {
          Found found = waiting.poll();
          if (found == null) {
            return null;
          }
          Collections.sort(found.matches());
          TimeRange times =
              new TimeRange(found.matches().getFirst().time(), found.matches().getLast().time());
          Neighbours neighbours = neighboursOf(found.stream(), times, laneMemory);
          Deque<StreamRow> matches = new ArrayDeque<>(found.matches());
          return () -> {
            List<StreamRow> context = neighbours.around(matches.element());
            if (context != null) {
              matches.remove();
              addUnseen(context, matches.peek(), found.contexts());
            }
            return matches.isEmpty() ? null : Batch.EMPTY;
          };
        });
  }

  private Neighbours neighboursOf(
      Text name, TimeRange matched, MemoryBudget.Reservation laneMemory) {
    Slice stream = new Slice();
    stream.set(name.bytes(), 0, name.length());
    List<StreamSelector.Condition> conditions = new ArrayList<>();
    StreamLabels labels = new StreamLabels();
    for (labels.reset(stream); labels.next(); ) {
      byte[] wanted = labels.value().toArray();
      conditions.add(
          new StreamSelector.Condition(
              labels.name().toString(), value -> Arrays.equals(value, wanted)));
    }
    TimeRange range =
        new TimeRange(
            Saturated.add(matched.min(), -pipe.timeWindow()),
            Saturated.add(matched.max(), pipe.timeWindow()));
    List<Block> blocks = table.blocks(range, new StreamSelector(List.of(conditions)), partial);
    return new Neighbours(stream, blocks, range, permitted, pipe, laneMemory);
  }

  /** Adds the part of a context that comes after the last one and before the next match. */
  private void addUnseen(
      List<StreamRow> context, @Nullable StreamRow nextMatch, List<List<StreamRow>> contexts) {
    StreamRow seen = contexts.isEmpty() ? null : contexts.getLast().getLast();
    contexts.add(
        context.stream()
            .dropWhile(row -> seen != null && row.compareTo(seen) <= 0)
            .takeWhile(row -> nextMatch == null || row.compareTo(nextMatch) < 0)
            .toList());
    memory.grow(ROW_BYTES * contexts.getLast().size());
  }
}
