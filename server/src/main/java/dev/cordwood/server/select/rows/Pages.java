package dev.cordwood.server.select.rows;

import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.List;

/** The arguments {@code limit} and {@code offset}. */
public final class Pages {
  private static final Pipe.Sort NEWEST_FIRST = Pipe.Sort.by(new SortKey(Fields.TIME, true));

  private Pages() {}

  /** The page of the newest rows, or, if the pipes make rows or an order of their own, of those. */
  public static Query of(Query query, Parameters parameters) {
    return of(query, parameters.count("offset"), parameters.count("limit"));
  }

  /** The same with a limit of zero for none. */
  public static Query of(Query query, long offset, long limit) {
    if (limit == 0) {
      return query;
    }
    // The pipes from here on need run only for the rows of the page.
    List<Pipe> pipes = new ArrayList<>(query.pipes());
    int split = pipes.size();
    while (split > 0 && PipeTraits.isOneToOne(pipes.get(split - 1))) {
      split--;
    }
    if (!pipes.subList(0, split).stream().allMatch(RowTimes::areKept)) {
      return (offset > 0 ? query.then(new Pipe.Offset(offset)) : query).then(new Pipe.Limit(limit));
    }
    pipes.add(split, NEWEST_FIRST.withPage(offset, limit));
    return query.withPipes(pipes);
  }
}
