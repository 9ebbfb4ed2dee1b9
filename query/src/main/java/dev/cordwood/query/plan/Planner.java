package dev.cordwood.query.plan;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Trees;
import java.util.ArrayList;
import java.util.List;

/** Turns a query as it was written into the one that is run. */
public final class Planner {
  private static final List<Rule> RULES =
      List.of(new MergePagingWithSort(), new PageBeforeTransform(), new FilterEarly());

  private Planner() {}

  public static Query plan(Query query, Scope scope) {
    return Trees.mapQueries(scope.bind(query), Planner::simplify);
  }

  private static Query simplify(Query query) {
    List<Pipe> pipes = new ArrayList<>(query.pipes());
    for (int at = 1; at < pipes.size(); at++) {
      for (Rule rule : RULES) {
        List<Pipe> replacement = rule.rewrite(pipes.get(at - 1), pipes.get(at));
        if (replacement != null) {
          pipes.subList(at - 1, at + 1).clear();
          pipes.addAll(at - 1, replacement);
          at = Math.max(0, at - 2);
          break;
        }
      }
    }
    // With an offset, pipes see other times than the scan does.
    if (query.options().timeOffset() == null
        && !pipes.isEmpty()
        && pipes.getFirst() instanceof Pipe.Where(Filter filter)) {
      pipes.removeFirst();
      return query.withFilter(Scope.allOf(query.filter(), filter)).withPipes(pipes);
    }
    return query.withPipes(pipes);
  }
}
