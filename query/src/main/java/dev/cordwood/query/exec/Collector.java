package dev.cordwood.query.exec;

import dev.cordwood.query.batch.Batch;

/** Takes all of one lane's batches, as the state of a sort or grouping does. */
@FunctionalInterface
public interface Collector {
  /** Takes a batch that has rows. */
  void accept(Batch batch);

  /**
   * Does one short step of work that is too long for {@link #accept}, such as spilling. It is
   * called until it returns false before each batch, and after the last.
   */
  default boolean catchUp() {
    return false;
  }
}
