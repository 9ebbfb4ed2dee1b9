package dev.cordwood.query.window;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.sort.Ordering;
import dev.cordwood.query.sort.Sorted;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * {@code running_stats} and {@code total_stats}, over rows sorted by group and time. A total is the
 * running value at its group's last row, so totals take a first pass over the sorted rows.
 */
public final class WindowStats {
  private final Pipe.WindowStats pipe;
  private final List<Running> functions;
  private final MemoryBudget.Reservation memory;
  private final Slice value = new Slice();
  private ByteBuilder key = new ByteBuilder();
  private ByteBuilder lastKey = new ByteBuilder();

  /** The number of the current row's group. */
  private int group = -1;

  /** For each function, its total in each group. */
  private final List<TextColumnBuilder> totals;

  private WindowStats(Pipe.WindowStats pipe, Execution execution) {
    this.pipe = pipe;
    this.functions = pipe.aggregates().stream().map(Running::new).toList();
    this.totals = Stream.generate(TextColumnBuilder::new).limit(functions.size()).toList();
    this.memory = execution.reserve(pipe.running() ? "running_stats" : "total_stats");
  }

  /** {@code needed} are the fields that this pipe and later ones may read. */
  public static Flow of(
      Flow input, Pipe.WindowStats pipe, List<FieldPattern> needed, Execution execution) {
    Ordering ordering =
        new Ordering(
            pipe.by(),
            List.of(new SortKey(Fields.TIME, false)),
            false,
            List.of(),
            0,
            Pipe.NO_LIMIT,
            null);
    return Flow.deferred(
        () -> {
          Sorted sorted = new Sorted(input, ordering, null, needed, execution);
          WindowStats window = new WindowStats(pipe, execution);
          if (!pipe.running()) {
            execution.collect(Flow.ordered(sorted::open), () -> window::addToTotals);
            window.endGroup();
            window.group = -1;
          }
          return Flow.ordered(sorted::open)
              .through(Step.mapping(() -> window::withResults))
              .andFinally(sorted::release);
        });
  }

  private void addToTotals(Batch batch) {
    List<Column> keys = startBatch(batch);
    for (int row = 0; row < batch.size(); row++) {
      if (startsGroup(keys, row)) {
        if (group > 0) {
          endGroup();
        }
        functions.forEach(Running::startGroup);
      }
      for (Running function : functions) {
        function.add(row);
      }
    }
  }

  private void endGroup() {
    for (int at = 0; at < functions.size(); at++) {
      functions.get(at).appendValue(totals.get(at).value());
      totals.get(at).endValue();
    }
  }

  private Batch withResults(Batch batch) {
    List<Column> keys = startBatch(batch);
    List<TextColumnBuilder> results =
        Stream.generate(TextColumnBuilder::new).limit(functions.size()).toList();
    List<TextColumn> finished = totals.stream().map(TextColumnBuilder::build).toList();
    for (int row = 0; row < batch.size(); row++) {
      if (startsGroup(keys, row)) {
        functions.forEach(Running::startGroup);
      }
      for (int at = 0; at < functions.size(); at++) {
        TextColumnBuilder result = results.get(at);
        if (pipe.running()) {
          functions.get(at).add(row);
          functions.get(at).appendValue(result.value());
          result.endValue();
        } else {
          result.add(finished.get(at), group);
        }
      }
    }
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    for (int at = 0; at < functions.size(); at++) {
      columns.put(pipe.aggregates().get(at).name(), results.get(at)::build);
    }
    return batch.withLazy(columns);
  }

  private List<Column> startBatch(Batch batch) {
    functions.forEach(function -> function.startBatch(batch));
    memory.resize(
        functions.stream().mapToLong(Running::retainedBytes).sum()
            + totals.stream().mapToLong(each -> each.build().retainedBytes()).sum());
    return pipe.by().stream().map(batch::column).toList();
  }

  private boolean startsGroup(List<Column> keys, int row) {
    key.clear();
    for (Column column : keys) {
      column.read(row, value);
      key.appendSized(value.bytes(), value.from(), value.to());
    }
    if (group >= 0
        && Bytes.equal(key.array(), 0, key.length(), lastKey.array(), 0, lastKey.length())) {
      return false;
    }
    ByteBuilder spare = lastKey;
    lastKey = key;
    key = spare;
    group++;
    return true;
  }
}
