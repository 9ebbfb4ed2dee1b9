package dev.cordwood.query.pipeline;

import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.Flow;
import dev.cordwood.query.exec.Phase;
import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.exec.Step;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.group.Facets;
import dev.cordwood.query.group.FieldNames;
import dev.cordwood.query.group.Frequencies;
import dev.cordwood.query.group.Grouping;
import dev.cordwood.query.pipe.Generated;
import dev.cordwood.query.pipe.Introspection;
import dev.cordwood.query.pipe.Join;
import dev.cordwood.query.pipe.Paging;
import dev.cordwood.query.plan.NeededFields;
import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.scan.BlockRanking;
import dev.cordwood.query.scan.Scan;
import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.query.scan.Table;
import dev.cordwood.query.shard.Answers;
import dev.cordwood.query.shard.Split;
import dev.cordwood.query.sort.Cutoff;
import dev.cordwood.query.sort.MergedSort;
import dev.cordwood.query.sort.Ordering;
import dev.cordwood.query.sort.Sorted;
import dev.cordwood.query.stage.Stages;
import dev.cordwood.query.transform.Transforms;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.window.WindowStats;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the implementation of each pipe of one query. */
final class PipeFlows {
  final Query query;
  final Execution execution;
  final boolean partial;
  private final ScanCounters counters;
  private final Function<RowSource, Flow> sources;
  private final List<List<FieldPattern>> needs;
  private final List<@Nullable Cutoff> cutoffs = new ArrayList<>();

  /** {@code needed} is what the query's reader may read. */
  PipeFlows(
      Query query,
      List<FieldPattern> needed,
      ScanCounters counters,
      Execution execution,
      boolean partial,
      Function<RowSource, Flow> sources) {
    this.query = query;
    this.counters = counters;
    this.execution = execution;
    this.partial = partial;
    this.sources = sources;
    this.needs = NeededFields.of(query.pipes(), needed);
    for (Pipe pipe : query.pipes()) {
      cutoffs.add(pipe instanceof Pipe.Sort sort ? Cutoff.of(Ordering.of(sort)) : null);
    }
  }

  Scan scan(Table table) {
    return new Scan(table, query.filter(), partial, neededAfter(0));
  }

  /** How a sort with a limit wants the scan ordered, if rows reach it with their stored keys. */
  @Nullable BlockRanking ranking() {
    List<Pipe> rowwise = query.pipes().stream().takeWhile(PipeTraits::isRowwise).toList();
    Cutoff cutoff = rowwise.size() < cutoffs.size() ? cutoffs.get(rowwise.size()) : null;
    return cutoff == null
            || query.options().timeOffset() != null
            || rowwise.stream().anyMatch(pipe -> PipeTraits.mayChange(pipe, cutoff.field()))
        ? null
        : cutoff;
  }

  /** The fields that rows must have after so many pipes. */
  List<FieldPattern> neededAfter(int pipes) {
    return needs.get(pipes);
  }

  /** The flow after the pipes that the shards have run or begun. */
  Flow finish(Answers answers, Split split) {
    return switch (split.joint()) {
      case null -> answers.unordered();
      case Pipe.Sort sort -> MergedSort.of(answers.byShard(), Ordering.of(sort), execution);
      default -> apply(answers.unordered(), split.done() - 1, Phase.FINAL);
    };
  }

  /** The flow after the pipe at {@code index}. */
  Flow apply(Flow input, int index, Phase phase) {
    Pipe pipe = query.pipes().get(index);
    List<FieldPattern> needed = needs.get(index + 1);
    return switch (pipe) {
      case Pipe.Where(Filter filter) -> input.through(Step.filtering(filter));
      case Pipe.Keep(List<FieldPattern> fields) ->
          input.through(Step.mapping(() -> batch -> batch.keep(fields)));
      case Pipe.Delete(List<FieldPattern> fields) ->
          input.through(
              Step.mapping(
                  () -> batch -> batch.without(name -> FieldPattern.anyMatches(fields, name))));
      case Stage stage -> input.through(Stages.compile(stage, needed, execution));
      case Pipe.Limit(long rows) -> Paging.limit(input, rows);
      case Pipe.Offset(long rows) -> input.through(Paging.offset(rows));
      case Pipe.Sample(long oneIn) -> input.through(Paging.sample(oneIn));
      case Pipe.Sort sort ->
          Sorted.flow(input, Ordering.of(sort), cutoffs.get(index), needed, phase, execution);
      case Pipe.Stats stats ->
          Grouping.stats(input, stats, ScanScope.timeRange(query.filter()), phase, execution);
      case Pipe.Top top -> Frequencies.top(input, top, phase, execution);
      case Pipe.Uniq uniq -> Frequencies.uniq(input, uniq, phase, execution);
      case Pipe.FieldValues values -> Frequencies.fieldValues(input, values, phase, execution);
      case Pipe.FieldNames names -> FieldNames.of(input, names, phase, execution);
      case Pipe.Facets facets -> Facets.of(input, facets, phase, execution);
      case Pipe.WindowStats window -> WindowStats.of(input, window, needs.get(index), execution);
      case Pipe.StreamContext _ ->
          throw new QueryException(
              QueryException.Kind.INVALID, "stream_context must be the first pipe");
      case Pipe.Join join -> Join.of(input, join, sources.apply(join.source()), execution);
      case Pipe.Union(RowSource source) -> input.followedBy(sources.apply(source));
      case Pipe.GenerateSequence(long count) -> Generated.sequence(count);
      case Pipe.BlockStats _ -> input.through(Introspection.blockStats());
      case Pipe.BlocksCount(String as) -> Introspection.blocksCount(input, as, phase, execution);
      case Pipe.QueryStats _ -> Introspection.queryStats(input, counters, execution);
      default ->
          input.through(
              Transforms.compile(pipe, query.pipes().subList(0, index), needed, execution));
    };
  }
}
