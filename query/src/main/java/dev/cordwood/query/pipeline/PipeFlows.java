package dev.cordwood.query.pipeline;

import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.pipe.Generated;
import dev.cordwood.query.pipe.Introspection;
import dev.cordwood.query.pipe.Paging;
import dev.cordwood.query.scan.BlockRanking;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.transform.Transforms;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the implementation of each pipe of one query. */
final class PipeFlows {
  private final Query query;
  private final Table table;
  private final Execution execution;
  private final boolean partial;
  private final Function<RowSource, Flow> sources;

  PipeFlows(
      Query query,
      Table table,
      Execution execution,
      boolean partial,
      Function<RowSource, Flow> sources) {
    this.query = query;
    this.table = table;
    this.execution = execution;
    this.partial = partial;
    this.sources = sources;
  }

  /**
   * How a sort with a limit wants the scan ordered, if the scan's rows reach it with their keys.
   */
  @Nullable BlockRanking ranking() {
    return null;
  }

  /** The flow after the pipe at {@code index}, of whose result only {@code needed} is read. */
  Flow apply(Flow input, int index, List<FieldPattern> needed) {
    Pipe pipe = query.pipes().get(index);
    return switch (pipe) {
      case Pipe.Where(Filter filter) -> {
        RowFilter compiled = RowFilter.compile(filter);
        yield input.through(Step.mapping(() -> batch -> batch.filter(compiled)));
      }
      case Pipe.Keep(List<FieldPattern> fields) ->
          input.through(Step.mapping(() -> batch -> batch.keep(fields)));
      case Pipe.Delete(List<FieldPattern> fields) ->
          input.through(
              Step.mapping(
                  () -> batch -> batch.without(name -> FieldPattern.anyMatches(fields, name))));
      case Pipe.Limit(long rows) -> Paging.limit(input, rows);
      case Pipe.Offset(long rows) -> input.through(Paging.offset(rows));
      case Pipe.Sample(long oneIn) -> input.through(Paging.sample(oneIn));
      case Pipe.Union(RowSource source) -> input.followedBy(sources.apply(source));
      case Pipe.GenerateSequence(long count) -> Generated.sequence(count);
      case Pipe.BlockStats _ -> input.through(Introspection.blockStats());
      case Pipe.BlocksCount(String as) -> Introspection.blocksCount(input, as, execution);
      case Pipe.QueryStats _ -> Introspection.queryStats(input, table.counters(), execution);
      default ->
          input.through(Transforms.compile(pipe, name -> FieldPattern.anyMatches(needed, name)));
    };
  }
}
