package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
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
    return input ->
        new Cursor() {
          private final Function<Batch, Cursor> expander = perLane.get();
          private Cursor pieces = () -> null;

          @Override
          public @Nullable Batch next() {
            Batch piece = pieces.next();
            if (piece != null) {
              return piece;
            }
            Batch batch = input.next();
            pieces = batch == null || batch.count() == 0 ? () -> null : expander.apply(batch);
            return batch == null ? null : Batch.EMPTY;
          }
        };
  }
}
