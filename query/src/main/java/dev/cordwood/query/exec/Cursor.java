package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchBuilder;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One lane's supply of batches. Its calls never overlap, but may come from different threads. */
@FunctionalInterface
public interface Cursor {
  Cursor NONE = () -> null;

  /**
   * The next batch, or null at the end, after which it is not called again. A call never blocks and
   * does only a block's worth of work, so that queries can take turns and be cancelled: with
   * nothing to show for that work yet, it returns an empty batch.
   */
  @Nullable Batch next();

  static Cursor of(Iterator<Batch> batches) {
    return () -> batches.hasNext() ? batches.next() : null;
  }

  /** A row for each item, whose fields {@code row} sets. */
  static <T> Cursor building(Iterator<T> items, BiConsumer<T, BatchBuilder> row) {
    return () -> {
      BatchBuilder batch = new BatchBuilder();
      while (items.hasNext() && !batch.isFull()) {
        row.accept(items.next(), batch);
        batch.endRow();
      }
      return batch.rows() == 0 ? null : batch.build();
    };
  }

  /** The batches of one cursor after another, until {@code parts} gives null. */
  static Cursor concatenating(Supplier<@Nullable Cursor> parts) {
    return new Cursor() {
      private Cursor current = NONE;

      @Override
      public @Nullable Batch next() {
        Batch batch = current.next();
        if (batch != null) {
          return batch;
        }
        Cursor following = parts.get();
        current = following == null ? NONE : following;
        return following == null ? null : Batch.EMPTY;
      }
    };
  }
}
