package dev.cordwood.query.shard;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored rows that a live tail begins with, oldest first.
 *
 * @param newestRows how many of those that leave the query's pipes, or {@link Pipe#NO_LIMIT}
 */
public record TailHistory(TimeRange times, long newestRows) {
  /** Turning the newest rows round by rank, and not by time, keeps equal times in their order. */
  static final String RANK = "\0rank";

  static final Pipe.Sort LAST_RANK_FIRST = Pipe.Sort.by(new SortKey(RANK, true));

  /** Whether rows must pass the pipes before they are sorted, since only some of them count. */
  public boolean isLimited() {
    return newestRows != Pipe.NO_LIMIT;
  }

  /** What gives these rows on one server. */
  public Query of(Query live) {
    List<Pipe> pipes = new ArrayList<>(live.pipes());
    if (!isLimited()) {
      pipes.addFirst(byTime(null));
    } else if (pipes.stream().anyMatch(Pipe.Join.class::isInstance)) {
      // Shards cannot run a join, so they could not tell which of their rows count.
      throw new QueryException(
          QueryException.Kind.INVALID,
          "a live tail that begins with the newest rows cannot use join");
    } else {
      pipes.addAll(
          List.of(byTime(RANK), LAST_RANK_FIRST, new Pipe.Delete(FieldPattern.listOf(RANK))));
    }
    return narrowed(live).withPipes(pipes);
  }

  Query narrowed(Query live) {
    return live.withFilter(Filter.and(new Filter.Time(times), live.filter()));
  }

  /** Newest first if there is a limit, and else oldest first. */
  Pipe.Sort byTime(@Nullable String rank) {
    return new Pipe.Sort(
        List.of(new SortKey(Fields.TIME, isLimited())), false, List.of(), 0, newestRows, rank);
  }
}
