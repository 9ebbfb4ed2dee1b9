package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.json.JsonArrayReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * {@code unroll} for one batch. A row gives as many rows as its longest array has items, and at
 * least one. A long array goes on in the next piece.
 */
final class Unroll implements Cursor {
  private static final int PIECE_BYTES = 1 << 20;

  private final Batch batch;
  private final Batch chosen;
  private final List<Source> sources;
  private final Allowance allowance;
  private final Slice item = new Slice();
  private int rowsRead;
  private int chosenRead;
  private boolean unrolling;
  private int items;
  private int itemsWritten;

  /** A field, and its value in the current row. */
  private record Source(String name, Column column, Slice text, JsonArrayReader array) {}

  /** The rows of {@code batch} that are not {@code chosen} pass unchanged. */
  Unroll(Batch batch, Batch chosen, List<String> fields, Allowance allowance) {
    this.batch = batch;
    this.chosen = chosen;
    this.allowance = allowance;
    this.sources =
        fields.stream()
            .distinct()
            .map(name -> new Source(name, batch.column(name), new Slice(), new JsonArrayReader()))
            .toList();
  }

  @Override
  public @Nullable Batch next() {
    allowance.nextBatch();
    int[] rows = new int[Batch.TARGET_ROWS];
    SparseText[] values = new SparseText[sources.size()];
    Arrays.setAll(values, _ -> new SparseText(16));
    int count = 0;
    long bytes = 0;
    while (count < rows.length
        && bytes < PIECE_BYTES
        && (itemsWritten < items || rowsRead < batch.count())) {
      if (itemsWritten == items) {
        readRow();
      }
      for (int i = 0; i < values.length; i++) {
        Source source = sources.get(i);
        Slice value = unrolling ? itemOf(source) : source.text;
        if (value != null) {
          values[i].set(count, value.bytes(), value.from(), value.to());
          bytes += value.length();
          allowance.growing(bytes);
        }
      }
      rows[count++] = batch.rows()[rowsRead - 1];
      itemsWritten++;
    }
    if (count == 0) {
      return null;
    }
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      Column column = allowance.keep(values[i].build(count));
      columns.put(sources.get(i).name, () -> column);
    }
    return batch.gather(rows, count).withLazy(columns);
  }

  private void readRow() {
    int row = batch.rows()[rowsRead++];
    unrolling = chosenRead < chosen.count() && chosen.rows()[chosenRead] == row;
    chosenRead += unrolling ? 1 : 0;
    items = 1;
    itemsWritten = 0;
    for (int i = 0; i < sources.size(); i++) {
      Source source = sources.get(i);
      source.column.read(row, source.text);
      if (unrolling) {
        source.array.read(source.text.bytes(), source.text.from(), source.text.to());
        items = Math.max(items, source.array.size());
      }
    }
  }

  private @Nullable Slice itemOf(Source source) {
    if (itemsWritten >= source.array.size()) {
      return null;
    }
    source.array.item(itemsWritten, item);
    return item;
  }
}
