package dev.cordwood.query;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Control;
import dev.cordwood.query.exec.Encoder;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Receiver;
import dev.cordwood.query.pipeline.Pipelines;
import dev.cordwood.query.pipeline.Profiler;
import dev.cordwood.query.pipeline.StepProfile;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.plan.Planner;
import dev.cordwood.query.plan.Scope;
import dev.cordwood.query.scan.BlockFeed;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.shard.Shards;
import dev.cordwood.query.shard.TailEvents;
import dev.cordwood.query.shard.TailHistory;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Query;
import dev.cordwood.storage.block.DamagedFileException;
import dev.cordwood.storage.block.Snapshot;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One query. A thread that may block runs it once, with one of the methods that take its rows; any
 * thread may watch or cancel it. A run fails with {@link QueryException}, with {@link
 * DamagedFileException}, or with whatever its receiver throws.
 */
public final class RunningQuery {
  private final QueryRequest request;
  private final @Nullable Fragment fragment;
  private final Supplier<Snapshot> snapshots;
  private final Supplier<? extends @Nullable Shards> shards;
  private final Function<Control, Execution> executions;
  private final Query plan;
  private final Control control;
  private final ScanCounters counters = new ScanCounters();
  private final Set<String> omissions = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Execution current;

  RunningQuery(
      QueryRequest request,
      @Nullable Fragment fragment,
      Supplier<Snapshot> snapshots,
      Supplier<? extends @Nullable Shards> shards,
      Function<Control, Execution> executions) {
    this.request = request;
    this.fragment = fragment;
    this.shards = shards;
    this.snapshots = snapshots;
    this.executions = executions;
    this.control = new Control(request.timeout());
    this.plan =
        fragment != null
            ? fragment.query()
            : Planner.plan(request.query(), new Scope(request.times(), request.extraFilter()));
  }

  /** The query as it is run: with the request's filters in it, and its pipes rearranged. */
  public Query plan() {
    return plan;
  }

  /** Encodes the rows on the pool, with an encoder for each lane, and hands the results over. */
  public <T> void stream(Supplier<? extends Encoder<T>> encoders, Receiver<T> receiver) {
    run(
        (pipelines, execution) ->
            execution.stream(
                fragment != null ? pipelines.of(fragment) : pipelines.of(plan),
                encoders,
                receiver));
  }

  /** Hands over the rows as batches that the receiver may keep. */
  public void forEach(Receiver<Batch> receiver) {
    stream(Encoder::copying, receiver);
  }

  /**
   * Like {@link #stream}, over the feed's rows in their order, until the feed ends. Subqueries run
   * once, at the start, over the stored rows. All pipes but joins must be {@link
   * PipeTraits#isRowwise}.
   */
  public <T> void follow(
      BlockFeed feed, Supplier<? extends Encoder<T>> encoders, Receiver<T> receiver) {
    try (Snapshot snapshot = snapshots.get();
        Execution execution = executions.apply(control)) {
      BlockFeed afterSubqueries =
          () -> {
            // It would keep merged files on disk for as long as the feed lasts.
            snapshot.close();
            return feed.take();
          };
      List<FieldPattern> needed = fragment != null ? fragment.needed() : NeededFields.ALL;
      execution.stream(
          pipelines(snapshot, execution).following(plan, needed, afterSubqueries),
          encoders,
          receiver);
    }
  }

  /**
   * The same on an engine over shards, until the query is cancelled.
   *
   * @param history which of the stored rows to begin with, if any
   * @param timeout how long the shards may take over those
   */
  public <T> void followShards(
      @Nullable TailHistory history,
      Duration timeout,
      TailEvents events,
      Supplier<? extends Encoder<T>> encoders,
      Receiver<T> receiver) {
    run(
        (pipelines, execution) ->
            execution.stream(
                pipelines.following(plan, history, timeout, events), encoders, receiver));
  }

  /** Runs only the subqueries of the filter, and gives it with their values in their places. */
  public Filter resolveFilter() {
    AtomicReference<Filter> resolved = new AtomicReference<>(plan.filter());
    run((pipelines, _) -> resolved.set(pipelines.resolve(plan.filter())));
    return requireNonNull(resolved.get());
  }

  /** Runs the query without delivering its rows, and tells what each step did. */
  public List<StepProfile> analyze() {
    Profiler profiler = new Profiler();
    run(
        (pipelines, execution) ->
            execution.collect(
                pipelines.profiled(profiler).of(plan),
                () -> batch -> batch.fieldNames().forEach(batch::column)));
    return profiler.steps();
  }

  public void cancel(String reason) {
    control.fail(new QueryException(QueryException.Kind.CANCELLED, reason));
  }

  /** How long it has run, not counting its waits for the reader. */
  public Duration elapsed() {
    return Duration.ofNanos(control.elapsedNanos());
  }

  /** The heap that its state takes now. */
  public long memoryInUse() {
    Execution begun = current;
    return begun == null ? 0 : begun.reservedBytes();
  }

  public ScanCounters counters() {
    return counters;
  }

  /** The names of the files and nodes whose rows a partial answer has left out so far. */
  public Set<String> omissions() {
    return Set.copyOf(omissions);
  }

  private void run(BiConsumer<Pipelines, Execution> work) {
    control.check();
    try (Snapshot snapshot = snapshots.get();
        Execution execution = executions.apply(control)) {
      work.accept(pipelines(snapshot, execution), execution);
    }
  }

  private Pipelines pipelines(Snapshot snapshot, Execution execution) {
    current = execution;
    Table table =
        new Table(snapshot, request.tenant(), request.hiddenFields(), counters, omissions);
    return new Pipelines(table, shards.get(), execution, request.allowPartial())
        .restricted(request.extraFilter());
  }
}
