package dev.cordwood.query.pipe;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.keys.TupleIds;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * {@code join}. The other side is held in memory as the batches it came in, with a chain of its
 * rows for each key. A field that a row has already keeps its value.
 */
public final class Join {
  private static final int END = -1;

  private final Pipe.Join pipe;
  private final TupleIds keys;
  private final List<Batch> batches;
  private final Set<String> fields = new LinkedHashSet<>();

  // By key, its first row. By row, where it is and the next with its key.
  private int[] firstRows = new int[0];
  private final int[] batchOfRow;
  private final char[] placeOfRow;
  private final int[] nextRows;

  private Join(Pipe.Join pipe, Flow other, Execution execution) {
    this.pipe = pipe;
    this.keys = new TupleIds(pipe.by().size());
    this.batches = execution.hold(other, "the other side of a join");
    MemoryBudget.Reservation memory = execution.reserve("the other side of a join");
    long rows = batches.stream().mapToLong(Batch::count).sum();
    memory.resize(10 * rows);
    this.batchOfRow = new int[Math.toIntExact(rows)];
    this.placeOfRow = new char[batchOfRow.length];
    this.nextRows = new int[batchOfRow.length];
    batches.forEach(batch -> fields.addAll(batch.fieldNames()));
    pipe.by().forEach(fields::remove);
    // From the last row to the first, so that each chain is in order.
    int[] unindexed = {batches.size(), batchOfRow.length};
    execution.run(
        List.of(
            () -> {
              if (unindexed[0] == 0) {
                return null;
              }
              unindexed[1] = index(--unindexed[0], unindexed[1]);
              memory.resize(10 * rows + keys.retainedBytes() + 4L * firstRows.length);
              return Batch.EMPTY;
            }));
  }

  public static Flow of(Flow input, Pipe.Join pipe, Flow other, Execution execution) {
    return Flow.deferred(
        () -> {
          Join join = new Join(pipe, other, execution);
          return input.through(Step.expanding(() -> batch -> join.new Matches(batch)));
        });
  }

  /** Chains a batch whose rows end at {@code end}, and returns where they start. */
  private int index(int number, int end) {
    Batch batch = batches.get(number);
    int[] ids = new int[batch.count()];
    keys.assign(keyColumns(batch), batch.rows(), ids.length, ids);
    if (firstRows.length < keys.size()) {
      int old = firstRows.length;
      firstRows = Arrays.copyOf(firstRows, 2 * keys.size());
      Arrays.fill(firstRows, old, firstRows.length, END);
    }
    int row = end;
    for (int place = ids.length - 1; place >= 0; place--) {
      row--;
      batchOfRow[row] = number;
      placeOfRow[row] = (char) place;
      nextRows[row] = firstRows[ids[place]];
      firstRows[ids[place]] = row;
    }
    return row;
  }

  private List<Column> keyColumns(Batch batch) {
    return pipe.by().stream().map(batch::column).toList();
  }

  /** The joined rows of one batch, which may be many more than fit in another. */
  private final class Matches implements Cursor {
    private final Batch batch;
    private final List<Column> keyColumns;
    private final Slice value = new Slice();
    private int place = -1;
    private int match = END;

    Matches(Batch batch) {
      this.batch = batch;
      this.keyColumns = keyColumns(batch);
    }

    @Override
    public @Nullable Batch next() {
      int[] own = new int[Batch.TARGET_ROWS];
      int[] others = new int[own.length];
      int count = 0;
      while (count < own.length && (match != END || place + 1 < batch.count())) {
        if (match == END) {
          int key = keys.find(keyColumns, batch.rows()[++place], value);
          match = key < 0 ? END : firstRows[key];
        }
        if (match != END || !pipe.inner()) {
          own[count] = batch.rows()[place];
          others[count++] = match;
        }
        match = match == END ? END : nextRows[match];
      }
      if (count == 0) {
        return null;
      }
      Batch joined = batch.gather(own, count);
      Map<String, Supplier<Column>> added = new LinkedHashMap<>();
      for (String field : fields) {
        String name = pipe.prefix() + field;
        added.put(name, () -> fill(joined.column(name), field, others));
      }
      return joined.withLazy(added);
    }

    private Column fill(Column existing, String field, int[] others) {
      TextColumnBuilder values = new TextColumnBuilder();
      for (int row = 0; row < existing.size(); row++) {
        int other = others[row];
        if (other == END || !existing.isEmpty(row)) {
          values.add(existing, row);
        } else {
          values.add(batches.get(batchOfRow[other]).column(field), placeOfRow[other]);
        }
      }
      return values.build();
    }
  }
}
