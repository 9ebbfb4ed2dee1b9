package dev.cordwood.query.plan;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Saturated;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sort that knows its limit keeps only that many rows. */
final class MergePagingWithSort implements Rule {
  @Override
  public @Nullable List<Pipe> rewrite(Pipe first, Pipe second) {
    if (!(first instanceof Pipe.Sort sort) || !sort.partitionBy().isEmpty()) {
      return null;
    }
    return switch (second) {
      case Pipe.Limit(long rows) when rows > 0 ->
          List.of(sort.withPage(sort.offset(), Math.min(sort.limit(), rows)));
      case Pipe.Offset(long rows) when rows < sort.limit() ->
          List.of(
              sort.withPage(
                  Saturated.add(sort.offset(), rows),
                  sort.limit() == Pipe.NO_LIMIT ? Pipe.NO_LIMIT : sort.limit() - rows));
      default -> null;
    };
  }
}
