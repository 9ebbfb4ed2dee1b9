package dev.cordwood.query.logql.metric;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Receiver;
import dev.cordwood.query.tree.Query;
import dev.cordwood.storage.block.TimeRange;

/** Runs a metric query's plans, and holds it to a request's limits. */
public interface PlanRunner {
  void run(Query query, TimeRange times, Receiver<Batch> rows);

  /** Charges the memory budget for what is kept until the request ends. */
  void keep(long bytes);

  /** Throws if the request is cancelled or out of time. */
  void check();

  /** Whether a label that a stage has left empty tells series apart, as in Loki's answers. */
  default boolean keepsEmptyLabels() {
    return false;
  }
}
