package dev.cordwood.query.tree;

import java.util.ArrayList;
import java.util.List;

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

  /** This query with one more pipe at its end. */
  public Query then(Pipe pipe) {
    List<Pipe> longer = new ArrayList<>(pipes);
    longer.add(pipe);
    return withPipes(longer);
  }
}
