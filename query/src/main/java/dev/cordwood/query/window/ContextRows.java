package dev.cordwood.query.window;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Cursor;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.NumberColumn;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the rows of contexts from their blocks, in order, and puts the delimiters between them. */
final class ContextRows implements Cursor {
  private static final String DELIMITER = "---";

  private final Iterator<List<StreamRow>> contexts;
  private final boolean delimited;
  private List<StreamRow> rest = List.of();
  private @Nullable StreamRow undelimited;

  /** The block that was read last, which the next context is likely to be in too. */
  private Batch loaded = Batch.EMPTY;

  ContextRows(List<List<StreamRow>> contexts, boolean delimited) {
    this.contexts = contexts.iterator();
    this.delimited = delimited;
  }

  @Override
  public @Nullable Batch next() {
    if (rest.isEmpty()) {
      if (undelimited != null) {
        return delimiterAfter(undelimited);
      }
      if (!contexts.hasNext()) {
        return null;
      }
      rest = contexts.next();
      undelimited = delimited ? rest.getLast() : null;
    }
    Block block = rest.getFirst().block();
    int[] rows =
        rest.stream()
            .takeWhile(row -> row.block().position() == block.position())
            .mapToInt(StreamRow::row)
            .toArray();
    rest = rest.subList(rows.length, rest.size());
    Block origin = loaded.origin();
    if (origin == null || origin.position() != block.position()) {
      loaded = Batch.of(block);
    }
    return loaded.gather(rows, rows.length);
  }

  private Batch delimiterAfter(StreamRow last) {
    undelimited = null;
    return loaded
        .gather(new int[] {last.row()}, 1)
        .keep(FieldPattern.listOf(Fields.TIME, Fields.STREAM_ID, Fields.STREAM))
        .with(Fields.TIME, NumberColumn.ofTimes(new long[] {Saturated.add(last.time(), 1)}, 1))
        .with(Fields.MESSAGE, ConstantColumn.of(DELIMITER, 1));
  }
}
