package dev.cordwood.query.pipeline;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.pipe.Generated;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.scan.BlockFeed;
import dev.cordwood.query.scan.BlockRanking;
import dev.cordwood.query.scan.Scan;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.shard.Answers;
import dev.cordwood.query.shard.Fragment;
import dev.cordwood.query.shard.ShardedContext;
import dev.cordwood.query.shard.ShardedTail;
import dev.cordwood.query.shard.Shards;
import dev.cordwood.query.shard.Split;
import dev.cordwood.query.shard.TailEvents;
import dev.cordwood.query.shard.TailHistory;
import dev.cordwood.query.transform.Transforms;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.QueryOptions;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.window.StreamContext;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Snapshot;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the flows of one request's query and subqueries. Only the query's own thread uses it. */
public final class Pipelines {
  private final Table table;
  private final @Nullable Shards shards;
  private final Execution whole;
  private final boolean allowPartial;
  private final Map<Values.Subquery, Values> resolved = new HashMap<>();
  private @Nullable Profiler profiler;
  private Filter permitted = Filter.ALL;
  private int depth = -1;

  /** A query's rows after so many of its pipes. */
  private record Start(Flow flow, int pipesDone) {}

  /** With {@code shards}, the rows are theirs, and the table only says which of them. */
  public Pipelines(
      Table table, @Nullable Shards shards, Execution execution, boolean allowPartial) {
    this.table = table;
    this.shards = shards;
    this.whole = execution;
    this.allowPartial = allowPartial;
  }

  /** Binds the rows that a pipe reads past the scan, whose own filter the planner has bound. */
  public Pipelines restricted(Filter extraFilter) {
    permitted = resolve(extraFilter);
    return this;
  }

  public Pipelines profiled(Profiler newProfiler) {
    profiler = newProfiler;
    return this;
  }

  /** The rows of a planned query. The subqueries of its filters are run before this returns. */
  public Flow of(Query query) {
    return assemble(
        query,
        NeededFields.ALL,
        Phase.WHOLE,
        pipes -> shards == null ? scanned(query, pipes, table) : gathered(query, pipes, shards));
  }

  /** A shard's answer. */
  public Flow of(Fragment fragment) {
    Query query = fragment.query();
    if (startsWithContext(query)) {
      Pipe.StreamContext pipe = (Pipe.StreamContext) query.pipes().getFirst();
      boolean partial = fragment.allowPartial();
      if (!fragment.anchors().isEmpty()) {
        return StreamContext.around(
            fragment.anchors(), pipe, table, query.filter(), partial, whole);
      }
      List<FieldPattern> places = FieldPattern.listOf(Fields.TIME, Fields.STREAM);
      return narrowed(new Scan(table, query.filter(), partial, places).all(whole), places);
    }
    Flow flow =
        assemble(query, fragment.needed(), Phase.PARTIAL, pipes -> scanned(query, pipes, table));
    // A sort keeps no more than is needed, and adds its keys.
    boolean sorted = !query.pipes().isEmpty() && query.pipes().getLast() instanceof Pipe.Sort;
    return sorted ? flow : narrowed(flow, fragment.needed());
  }

  /** The rows of a feed of blocks. The table's snapshot is needed until the feed is first read. */
  public Flow following(Query query, List<FieldPattern> needed, BlockFeed feed) {
    checkFollowable(query);
    Function<PipeFlows, Start> start =
        pipes -> new Start(presented(pipes.scan(table).following(feed), pipes), 0);
    return narrowed(assemble(query, needed, Phase.WHOLE, start), needed);
  }

  /** The rows that the shards store from now on, after those of the history. */
  public Flow following(
      Query query, @Nullable TailHistory history, Duration timeout, TailEvents events) {
    checkFollowable(query);
    return assemble(
        query,
        NeededFields.ALL,
        Phase.WHOLE,
        pipes -> {
          List<Pipe> pushed =
              (history != null && history.isLimited()) ? pipes.query.pipes() : List.of();
          Fragment rows =
              fragment(pipes, pushed, pipes.neededAfter(pushed.size()))
                  .withTerms(pipes.partial, timeout);
          return new Start(
              ShardedTail.of(rows, history, events, requireNonNull(shards), table, pipes.execution),
              pushed.size());
        });
  }

  /** The filter with the values of its subqueries in their places. */
  public Filter resolve(Filter filter) {
    return Trees.mapLeaves(
        Trees.mapValues(filter, this::valuesOf), SubqueryValues::withOnlyStreamIds);
  }

  private Values valuesOf(Values.Subquery subquery) {
    Values values = resolved.get(subquery);
    if (values == null) {
      values = SubqueryValues.collect(of(subquery.query()), subquery.field(), whole);
      resolved.put(subquery, values);
    }
    return values;
  }

  private Flow assemble(
      Query written,
      List<FieldPattern> needed,
      Phase ofLastPipe,
      Function<PipeFlows, Start> starter) {
    depth++;
    Query query = Trees.mapFilters(written, this::resolve);
    QueryOptions options = query.options();
    Execution execution =
        whole.withLanes(Objects.requireNonNullElse(options.concurrency(), Integer.MAX_VALUE));
    boolean partial = Objects.requireNonNullElse(options.allowPartialResponse(), allowPartial);
    PipeFlows pipes =
        new PipeFlows(query, needed, table.counters(), execution, partial, this::rowsOf);

    Start start = starter.apply(pipes);
    Flow flow = start.flow;
    for (int i = start.pipesDone; i < query.pipes().size(); i++) {
      Pipe pipe = written.pipes().get(i);
      Phase phase = i == query.pipes().size() - 1 ? ofLastPipe : Phase.WHOLE;
      flow = measured(pipes.apply(flow, i, phase), () -> Printer.print(pipe));
    }
    depth--;
    return flow;
  }

  private Start scanned(Query written, PipeFlows pipes, Table rows) {
    Scan scan = pipes.scan(rows);
    BlockRanking ranking = rows.hiddenReservedFields().isEmpty() ? pipes.ranking() : null;
    Flow flow = ranking != null ? scan.ranked(pipes.execution, ranking) : scan.all(pipes.execution);
    flow = measured(flow, () -> Printer.print(written.filter()));
    if (!startsWithContext(written)) {
      return new Start(presented(flow, pipes), 0);
    }
    // The neighbours of a row are found by its stored time.
    Pipe.StreamContext context = (Pipe.StreamContext) written.pipes().getFirst();
    flow = StreamContext.of(flow, context, rows, permitted, pipes.partial, pipes.execution);
    return new Start(presented(measured(flow, () -> Printer.print(context)), pipes), 1);
  }

  private Start gathered(Query written, PipeFlows pipes, Shards from) {
    List<Pipe> all = pipes.query.pipes();
    if (startsWithContext(written)) {
      Fragment matches = fragment(pipes, all.subList(0, 1), NeededFields.ALL);
      Snapshot candidates =
          ShardedContext.candidates(matches, permitted, from, table, pipes.execution);
      return scanned(written, pipes, table.over(candidates));
    }
    Split split = Split.of(all);
    Fragment fragment =
        fragment(
            pipes,
            split.pushed(),
            split.movesRows() ? pipes.neededAfter(split.done()) : NeededFields.ALL);
    Flow flow =
        Flow.deferred(
            () -> pipes.finish(Answers.to(fragment, from, table, pipes.execution), split));
    Query shown = Query.of(written.filter()).withPipes(written.pipes().subList(0, split.done()));
    return new Start(measured(flow, () -> Printer.print(shown)), split.done());
  }

  private Fragment fragment(PipeFlows pipes, List<Pipe> pushed, List<FieldPattern> needed) {
    QueryOptions own = pipes.query.options();
    QueryOptions options =
        new QueryOptions(own.concurrency(), null, null, null, own.timeOffset(), null);
    return new Fragment(
        new Query(options, pipes.query.filter(), pushed),
        table.tenant(),
        table.hidden(),
        needed,
        List.of(),
        pipes.partial,
        whole.control().timeLeft());
  }

  /** Stored rows as the pipes see them: without the hidden fields, and moved in time. */
  private Flow presented(Flow stored, PipeFlows pipes) {
    List<String> concealed = table.hiddenReservedFields();
    Flow flow =
        concealed.isEmpty()
            ? stored
            : stored.through(Step.mapping(() -> batch -> batch.without(concealed::contains)));
    long timeOffset = Objects.requireNonNullElse(pipes.query.options().timeOffset(), 0L);
    return timeOffset == 0
        ? flow
        : flow.through(
            Transforms.compile(
                new Pipe.TimeAdd(timeOffset, Fields.TIME),
                List.of(),
                NeededFields.ALL,
                pipes.execution));
  }

  private static Flow narrowed(Flow flow, List<FieldPattern> needed) {
    return needed.equals(NeededFields.ALL)
        ? flow
        : flow.through(
            Step.mapping(
                () -> batch -> batch.without(name -> !FieldPattern.anyMatches(needed, name))));
  }

  private static boolean startsWithContext(Query query) {
    return !query.pipes().isEmpty() && query.pipes().getFirst() instanceof Pipe.StreamContext;
  }

  private static void checkFollowable(Query query) {
    for (Pipe pipe : query.pipes()) {
      if (!PipeTraits.isRowwise(pipe) && !(pipe instanceof Pipe.Join)) {
        throw new QueryException(
            QueryException.Kind.INVALID,
            "a live tail cannot use the pipe \""
                + Printer.print(pipe)
                + "\", which needs more than one row at a time");
      }
    }
  }

  private Flow rowsOf(RowSource source) {
    return switch (source) {
      case RowSource.Subquery(Query query) -> of(query);
      case RowSource.Inline inline -> Generated.rows(inline.rows());
    };
  }

  private Flow measured(Flow flow, Supplier<String> step) {
    return profiler == null ? flow : profiler.measure(flow, depth, step.get());
  }
}
