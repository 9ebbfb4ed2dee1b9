package dev.cordwood.query.exec;

/** Takes a query's results on the thread that runs it. While it blocks, the query is suspended. */
@FunctionalInterface
public interface Receiver<T> {
  void accept(T result);

  /** No more has come for a moment since the last result: the time to flush. */
  default void idle() {}
}
