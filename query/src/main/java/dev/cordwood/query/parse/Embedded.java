package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;

/** Reads back the LogQL that {@link Printer} puts in a query for the nodes of a cluster. */
public interface Embedded {
  Filter filter(String text);

  Pipe pipe(String text);
}
