package dev.cordwood.query.tree;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A filter that selects rows and the pipes that they pass through. */
public record Query(QueryOptions options, Filter filter, List<Pipe> pipes) {
  public Query {
    pipes = List.copyOf(pipes);
  }

  public static Query of(Filter filter, Pipe... pipes) {
    return new Query(QueryOptions.NONE, filter, List.of(pipes));
  }

  public Query withOptions(QueryOptions newOptions) {
    return new Query(newOptions, filter, pipes);
  }

  public Query withFilter(Filter newFilter) {
    return new Query(options, newFilter, pipes);
  }

  public Query withPipes(List<Pipe> newPipes) {
    return new Query(options, filter, newPipes);
  }

  /** The one field that the last pipe leaves, if it is fields or uniq with one name; else null. */
  public @Nullable String soleField() {
    return switch (pipes.isEmpty() ? null : pipes.getLast()) {
      case Pipe.Keep(List<FieldPattern> fields)
          when fields.size() == 1 && !fields.getFirst().prefix() ->
          fields.getFirst().name();
      case Pipe.Uniq uniq when uniq.by().size() == 1 -> uniq.by().getFirst();
      case null, default -> null;
    };
  }

  /** This query with one more pipe at its end. */
  public Query then(Pipe pipe) {
    List<Pipe> longer = new ArrayList<>(pipes);
    longer.add(pipe);
    return withPipes(longer);
  }
}
