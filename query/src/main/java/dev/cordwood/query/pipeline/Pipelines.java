package dev.cordwood.query.pipeline;

import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.pipe.Generated;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.scan.BlockFeed;
import dev.cordwood.query.scan.BlockRanking;
import dev.cordwood.query.scan.Scan;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.transform.Transforms;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.QueryOptions;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.tree.Values;
import dev.cordwood.storage.block.Fields;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the flows of one request's query and subqueries. Only the query's own thread uses it. */
public final class Pipelines {
  private final Table table;
  private final Execution whole;
  private final boolean allowPartial;
  private final Map<Values.Subquery, Values> resolved = new HashMap<>();
  private @Nullable Profiler profiler;
  private RowFilter permitted = RowFilter.compile(Filter.ALL);
  private int depth = -1;

  public Pipelines(Table table, Execution execution, boolean allowPartial) {
    this.table = table;
    this.whole = execution;
    this.allowPartial = allowPartial;
  }

  /** Binds the rows that a pipe reads past the scan, whose own filter the planner has bound. */
  public Pipelines restricted(Filter extraFilter) {
    permitted = RowFilter.compile(resolve(extraFilter));
    return this;
  }

  public Pipelines profiled(Profiler newProfiler) {
    profiler = newProfiler;
    return this;
  }

  /** The rows of a planned query. The subqueries of its filters are run before this returns. */
  public Flow of(Query query) {
    return assemble(query, null);
  }

  /**
   * The same over a feed of blocks. The table's snapshot is needed until the feed is first read.
   */
  public Flow following(Query query, BlockFeed feed) {
    for (Pipe pipe : query.pipes()) {
      if (!PipeTraits.isRowwise(pipe) && !(pipe instanceof Pipe.Join)) {
        throw new QueryException(
            QueryException.Kind.INVALID,
            "a live tail cannot use the pipe \""
                + Printer.print(pipe)
                + "\", which needs more than one row at a time");
      }
    }
    return assemble(query, feed);
  }

  /** The filter with the values of its subqueries in their places. */
  public Filter resolve(Filter filter) {
    return Trees.mapValues(
        filter,
        subquery -> {
          Values values = resolved.get(subquery);
          if (values == null) {
            values = SubqueryValues.collect(of(subquery.query()), subquery.field(), whole);
            resolved.put(subquery, values);
          }
          return values;
        });
  }

  private Flow assemble(Query written, @Nullable BlockFeed feed) {
    depth++;
    Query query = Trees.mapFilters(written, this::resolve);
    QueryOptions options = query.options();
    Execution execution =
        whole.withLanes(Objects.requireNonNullElse(options.concurrency(), Integer.MAX_VALUE));
    boolean partial = Objects.requireNonNullElse(options.allowPartialResponse(), allowPartial);
    long timeOffset = Objects.requireNonNullElse(options.timeOffset(), 0L);

    PipeFlows pipes = new PipeFlows(query, table, permitted, execution, partial, this::rowsOf);

    Scan scan = new Scan(table, query.filter(), partial, pipes.neededFields());
    List<String> concealed = table.hiddenReservedFields();
    BlockRanking ranking = concealed.isEmpty() ? pipes.ranking() : null;
    Flow flow =
        feed != null
            ? scan.following(feed)
            : ranking != null ? scan.ranked(execution, ranking) : scan.all(execution);
    flow = measured(flow, () -> Printer.print(written.filter()));
    int first = 0;
    // The neighbours of a row are found by its stored time.
    if (!query.pipes().isEmpty()
        && query.pipes().getFirst() instanceof Pipe.StreamContext context) {
      flow = measured(pipes.apply(flow, 0), () -> Printer.print(context));
      first = 1;
    }
    if (!concealed.isEmpty()) {
      flow = flow.through(Step.mapping(() -> batch -> batch.without(concealed::contains)));
    }
    if (timeOffset != 0) {
      flow =
          flow.through(
              Transforms.compile(
                  new Pipe.TimeAdd(timeOffset, Fields.TIME),
                  List.of(),
                  NeededFields.ALL,
                  execution));
    }
    for (int i = first; i < query.pipes().size(); i++) {
      Pipe pipe = written.pipes().get(i);
      flow = measured(pipes.apply(flow, i), () -> Printer.print(pipe));
    }
    depth--;
    return flow;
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
