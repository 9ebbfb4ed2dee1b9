package dev.cordwood.server.select.rows;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;

/** What a query's pipes say about the fields of its rows. */
public final class FieldOrder {
  private FieldOrder() {}

  /** Whether a pipe puts the fields in an order that the reply must keep. */
  public static boolean isFixed(Query query) {
    return query.pipes().stream()
        .anyMatch(pipe -> pipe instanceof Pipe.Keep || pipe instanceof Pipe.Stats);
  }
}
