package dev.cordwood.query.shard;

import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a query's pipes part. Shards run those that look at one row at a time, and the first phase
 * of the next if it has two.
 *
 * @param pushed the pipes that the shards run
 * @param done how many of the query's pipes the gateway need not run again
 * @param joint the pipe whose final phase comes first on the gateway, if any
 */
public record Split(List<Pipe> pushed, int done, @Nullable Pipe joint) {
  public static Split of(List<Pipe> pipes) {
    int rowwise = (int) pipes.stream().takeWhile(PipeTraits::isRowwise).count();
    List<Pipe> before = pipes.subList(0, rowwise);
    if (rowwise == pipes.size()) {
      return new Split(before, rowwise, null);
    }
    Pipe next = pipes.get(rowwise);
    Pipe after = rowwise + 1 < pipes.size() ? pipes.get(rowwise + 1) : null;
    return switch (next) {
      case Pipe.Stats _,
          Pipe.Top _,
          Pipe.Uniq _,
          Pipe.FieldValues _,
          Pipe.FieldNames _,
          Pipe.Facets _,
          Pipe.BlocksCount _,
          Pipe.QueryStats _ ->
          new Split(with(before, next), rowwise + 1, next);
      case Pipe.Sort sort -> new Split(with(before, firstRows(sort)), rowwise + 1, sort);
      case Pipe.BlockStats _ -> new Split(with(before, next), rowwise + 1, null);
      case Pipe.Limit _ -> new Split(with(before, next), rowwise, null);
      case Pipe.Offset(long skipped) when after instanceof Pipe.Limit(long rows) ->
          new Split(with(before, new Pipe.Limit(Saturated.add(skipped, rows))), rowwise, null);
      case Pipe.WindowStats _ -> {
        // Only a node knows the order in which rows of equal times arrived.
        Pipe byTime = Pipe.Sort.by(new SortKey(Fields.TIME, false));
        yield new Split(with(before, byTime), rowwise, byTime);
      }
      default -> new Split(before, rowwise, null);
    };
  }

  /** Whether the shards send rows, and not states with columns of their own. */
  public boolean movesRows() {
    return joint == null || joint instanceof Pipe.Sort;
  }

  /** Any shard may have all the rows up to the end of the page. */
  private static Pipe firstRows(Pipe.Sort sort) {
    long kept = Saturated.add(sort.offset(), sort.limit());
    return new Pipe.Sort(sort.keys(), sort.descending(), sort.partitionBy(), 0, kept, null);
  }

  private static List<Pipe> with(List<Pipe> pipes, Pipe last) {
    return Stream.concat(pipes.stream(), Stream.of(last)).toList();
  }
}
