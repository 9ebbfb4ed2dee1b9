package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.tree.Filter;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A pipe that needs no more than the batch in hand. It is shared by all lanes of a query. */
@FunctionalInterface
public interface Step {
  /** Wraps one lane's input. Buffers and other state that is not thread-safe are made here. */
  Cursor over(Cursor input);

  /** Turns each batch that has rows into one batch, with a function for each lane. */
  static Step mapping(Supplier<? extends UnaryOperator<Batch>> perLane) {
    return input -> {
      UnaryOperator<Batch> mapper = perLane.get();
      return () -> {
        Batch batch = input.next();
        return batch == null || batch.count() == 0 ? batch : mapper.apply(batch);
      };
    };
  }

  /** Turns each batch that has rows into any number of batches, made one at a time. */
  static Step expanding(Supplier<? extends Function<Batch, Cursor>> perLane) {
    return input -> {
      Function<Batch, Cursor> expander = perLane.get();
      return Cursor.concatenating(
          () -> {
            Batch batch = input.next();
            return batch == null ? null : batch.count() == 0 ? Cursor.NONE : expander.apply(batch);
          });
    };
  }

  static Step filtering(Filter filter) {
    RowFilter compiled = RowFilter.compile(filter);
    return mapping(() -> batch -> batch.filter(compiled));
  }
}
