package dev.cordwood.query.pipe;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.NumberColumn;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;

/** Rows that come from a query's own text. */
public final class Generated {
  private Generated() {}

  /** {@code generate_sequence} */
  public static Flow sequence(long count) {
    AtomicLong made = new AtomicLong();
    return Flow.ordered(
        () ->
            () -> {
              long from = made.get();
              int size = (int) Math.min(count - from, Batch.TARGET_ROWS);
              long[] numbers = LongStream.range(from, made.addAndGet(size)).toArray();
              return size == 0
                  ? null
                  : Batch.of(Map.of(Fields.MESSAGE, NumberColumn.ofIntegers(numbers, size)), size);
            });
  }

  /** {@code rows(...)} */
  public static Flow rows(List<Map<String, Text>> rows) {
    return Flow.ordered(
        () ->
            Cursor.building(
                rows.iterator(),
                (row, out) ->
                    row.forEach(
                        (name, text) -> out.set(out.field(name), text.bytes(), 0, text.length()))));
  }
}
