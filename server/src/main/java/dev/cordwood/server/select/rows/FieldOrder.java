package dev.cordwood.server.select.rows;

import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.SortKey;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a query's pipes say about the fields of its rows. */
public final class FieldOrder {
  private FieldOrder() {}

  /** Whether a pipe puts the fields in an order that the reply must keep. */
  public static boolean isFixed(Query query) {
    for (Pipe pipe : query.pipes().reversed()) {
      if (ordersFields(pipe)) {
        return true;
      }
      RowSource source =
          switch (pipe) {
            case Pipe.Union union -> union.source();
            case Pipe.Join join -> join.source();
            default -> null;
          };
      if (source instanceof RowSource.Subquery(Query other) && !isFixed(other)) {
        return false;
      }
    }
    return false;
  }

  /** The fields of every row, in order, if the last pipes name them; otherwise null. */
  static @Nullable List<String> columns(Query query) {
    List<Pipe> pipes = query.pipes();
    if (pipes.isEmpty()) {
      return null;
    }
    Query before = query.withPipes(pipes.subList(0, pipes.size() - 1));
    return switch (pipes.getLast()) {
      case Pipe.Keep keep when ordersFields(keep) ->
          keep.fields().stream().map(FieldPattern::name).distinct().toList();
      case Pipe.Stats(List<GroupKey> by, List<Aggregate> aggregates) ->
          Stream.concat(by.stream().map(GroupKey::field), aggregates.stream().map(Aggregate::name))
              .distinct()
              .toList();
      case Pipe.Limit _, Pipe.Offset _ -> columns(before);
      case Pipe.Sort sort -> keysFirst(sort, columns(before));
      default -> null;
    };
  }

  private static @Nullable List<String> keysFirst(Pipe.Sort sort, @Nullable List<String> columns) {
    if (columns == null) {
      return null;
    }
    Set<String> ordered = new LinkedHashSet<>();
    if (sort.rank() != null) {
      ordered.add(sort.rank());
    }
    sort.keys().stream().map(SortKey::field).filter(columns::contains).forEach(ordered::add);
    ordered.addAll(columns);
    return List.copyOf(ordered);
  }

  private static boolean ordersFields(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Keep(List<FieldPattern> fields) -> fields.stream().noneMatch(FieldPattern::prefix);
      case Pipe.Stats _,
          Pipe.Top _,
          Pipe.Uniq _,
          Pipe.Facets _,
          Pipe.FieldNames _,
          Pipe.FieldValues _,
          Pipe.BlockStats _,
          Pipe.QueryStats _ ->
          true;
      default -> false;
    };
  }
}
