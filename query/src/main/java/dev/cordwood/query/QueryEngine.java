package dev.cordwood.query;

import dev.cordwood.query.exec.Control;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.Workers;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.shard.Shards;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.HeldRows;
import dev.cordwood.storage.block.Snapshot;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs queries on one pool of threads and within one budget of memory. Safe for any thread. */
public final class QueryEngine implements AutoCloseable {
  private final Supplier<Snapshot> snapshots;
  private final Supplier<? extends @Nullable Shards> shards;
  private final Workers workers;
  private final MemoryBudget budget;
  private final Path spillFolder;

  /**
   * Starts an engine.
   *
   * @param snapshots gives each query its rows, such as {@code storage::snapshot}
   * @param memoryBytes the most heap for the state of all queries together
   * @param spillFolder where sorts and groupings put what does not fit, in files without a name
   */
  public QueryEngine(
      Supplier<Snapshot> snapshots, int threads, long memoryBytes, Path spillFolder) {
    this(snapshots, () -> null, new Workers(threads), new MemoryBudget(memoryBytes), spillFolder);
  }

  private QueryEngine(
      Supplier<Snapshot> snapshots,
      Supplier<? extends @Nullable Shards> shards,
      Workers workers,
      MemoryBudget budget,
      Path spillFolder) {
    this.snapshots = snapshots;
    this.shards = shards;
    this.workers = workers;
    this.budget = budget;
    this.spillFolder = spillFolder;
  }

  /** An engine for other rows, on this one's threads and budget. Only this one is to be closed. */
  public QueryEngine reading(Supplier<Snapshot> others) {
    return new QueryEngine(others, () -> null, workers, budget, spillFolder);
  }

  /** An engine that has no rows of its own. It asks for the shards once in each query. */
  public static QueryEngine over(
      Supplier<? extends @Nullable Shards> shards,
      int threads,
      long memoryBytes,
      Path spillFolder) {
    return new QueryEngine(
        () -> HeldRows.NONE,
        shards,
        new Workers(threads),
        new MemoryBudget(memoryBytes),
        spillFolder);
  }

  /** Plans a query and starts its clock. It holds nothing, and reads nothing, until it is run. */
  public RunningQuery prepare(QueryRequest request) {
    return new RunningQuery(request, null, snapshots, shards, this::execution);
  }

  /** The same over a given snapshot, which stays the caller's to close. */
  public RunningQuery prepare(QueryRequest request, Snapshot snapshot) {
    return new RunningQuery(request, null, () -> new Borrowed(snapshot), shards, this::execution);
  }

  /** A shard's part of a query, over a snapshot that stays the caller's to close. */
  public RunningQuery prepare(Fragment fragment, Snapshot snapshot) {
    return new RunningQuery(
        QueryRequest.of(fragment),
        fragment,
        () -> new Borrowed(snapshot),
        () -> null,
        this::execution);
  }

  /** A share of the budget for results that the caller keeps, and must release. */
  public MemoryBudget.Reservation reserve(String purpose) {
    return budget.reserve(purpose);
  }

  /** The heap that the state of running queries takes now. */
  public long memoryInUse() {
    return budget.used();
  }

  /** Stops the threads. All queries must have ended. */
  @Override
  public void close() {
    workers.close();
  }

  private Execution execution(Control control) {
    return new Execution(workers, budget, spillFolder, control);
  }

  private record Borrowed(Snapshot snapshot) implements Snapshot {
    @Override
    public List<Block> blocks(
        Tenant tenant,
        TimeRange range,
        StreamSelector streams,
        Consumer<DamagedFileException> onDamage) {
      return snapshot.blocks(tenant, range, streams, onDamage);
    }

    @Override
    public SortedSet<Tenant> tenants(TimeRange range) {
      return snapshot.tenants(range);
    }

    @Override
    public void close() {}
  }
}
