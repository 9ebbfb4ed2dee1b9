package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.column.Column;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * One lane's part of a pipe that sets fields whose names it knows beforehand. A supplier may run
 * while later pipes are at work, so it fetches its inputs before it touches the lane's buffers, and
 * its column shares nothing with them.
 */
@FunctionalInterface
interface Rewrite {
  /** The new values of the selected rows, of which there is at least one. */
  Map<String, Supplier<Column>> columns(Batch batch);

  /** Sets one field. */
  static Rewrite of(String field, Function<Batch, Column> column) {
    return batch -> Map.of(field, () -> column.apply(batch));
  }

  /** Sets one field to a function of another's value. */
  static Rewrite ofValue(String from, String as, Allowance allowance, Compute.OfValue function) {
    return of(as, batch -> Compute.text(batch, batch.column(from), allowance, function));
  }

  /** Sets fields and puts them after all others, whether they existed or not. */
  static Batch appended(Batch batch, Map<String, Supplier<Column>> columns) {
    return batch.without(columns::containsKey).withLazy(columns);
  }
}
