package dev.cordwood.server.select.request;

import dev.cordwood.query.QueryEngine;
import dev.cordwood.query.QueryRequest;
import dev.cordwood.query.RunningQuery;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Receiver;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.tree.Query;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.time.Duration;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Queries that the server asks itself, one after another and over the same rows. They share one
 * limit on their time, and the memory of all queries, but take no place in the requests' queue. An
 * answer is whole, or it fails.
 */
public final class BackgroundSearch implements PlanRunner, AutoCloseable {
  private final QueryEngine engine;
  private final Duration timeout;
  private final SearchMeters meters;
  private final Tenant tenant;
  private final Snapshot snapshot;
  private final MemoryBudget.Reservation results;
  private final long began = System.nanoTime();
  private volatile @Nullable RunningQuery current;
  private volatile @Nullable String cancelled;

  BackgroundSearch(
      QueryEngine engine, Duration timeout, SearchMeters meters, Tenant tenant, Snapshot snapshot) {
    this.engine = engine;
    this.timeout = timeout;
    this.meters = meters;
    this.tenant = tenant;
    this.snapshot = snapshot;
    results = engine.reserve("the result");
  }

  @Override
  public void run(Query query, TimeRange times, Receiver<Batch> rows) {
    RunningQuery running =
        engine.prepare(
            QueryRequest.of(query, tenant).withTimes(times).withTimeout(timeLeft()), snapshot);
    current = running;
    check();
    try {
      running.forEach(rows);
    } finally {
      meters.record(List.of(running));
    }
    // A query's own options can allow a partial answer.
    if (!running.omissions().isEmpty()) {
      throw new QueryException(
          QueryException.Kind.UNAVAILABLE,
          "the answer lacks rows of " + String.join(", ", new TreeSet<>(running.omissions())));
    }
  }

  @Override
  public void keep(long bytes) {
    results.grow(bytes);
  }

  @Override
  public void check() {
    String reason = cancelled;
    if (reason != null) {
      throw new QueryException(QueryException.Kind.CANCELLED, reason);
    }
    if (!timeLeft().isPositive()) {
      throw QueryException.timedOut(timeout.toNanos());
    }
  }

  /** Stops it from any thread. */
  public void cancel(String reason) {
    cancelled = reason;
    RunningQuery running = current;
    if (running != null) {
      running.cancel(reason);
    }
  }

  /** Also closes the snapshot. */
  @Override
  public void close() {
    results.release();
    snapshot.close();
  }

  private Duration timeLeft() {
    return timeout.minusNanos(System.nanoTime() - began);
  }
}
