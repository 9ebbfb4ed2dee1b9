package dev.cordwood.server.select.series;

import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rewrites a stats query to give its answer for each step. */
final class StepwiseStats {
  private StepwiseStats() {}

  static Query of(Query query, Steps steps) {
    int lastStats = StatsShape.lastStats(query);
    List<Pipe> pipes = new ArrayList<>();
    for (Pipe pipe : query.pipes()) {
      if (pipe instanceof Pipe.Stats stats) {
        pipes.add(byStep(stats, steps));
      } else if (pipes.size() > lastStats) {
        pipes.add(afterStats(pipe));
      } else if (RowTimes.areKept(pipe)) {
        pipes.add(pipe);
      } else {
        throw refusal(pipe, "before stats, since it may change or drop _time");
      }
    }
    return query.withPipes(pipes);
  }

  private static Pipe byStep(Pipe.Stats stats, Steps steps) {
    if (stats.aggregates().stream().anyMatch(each -> each.name().equals(Fields.TIME))) {
      throw refusal(stats, "here, since _time holds the step");
    }
    Stream<GroupKey> others = stats.by().stream().filter(key -> !key.field().equals(Fields.TIME));
    return new Pipe.Stats(
        Stream.concat(Stream.of(steps.key()), others).toList(), stats.aggregates());
  }

  private static Pipe afterStats(Pipe pipe) {
    return switch (pipe) {
      case Pipe.Limit _, Pipe.Offset _ ->
          throw refusal(
              pipe, "after stats; sort by (...) limit N takes the first rows of each step");
      case Pipe.Sort sort when sort.limit() != Pipe.NO_LIMIT || sort.offset() > 0 ->
          new Pipe.Sort(
              sort.keys(),
              sort.descending(),
              Stream.concat(sort.partitionBy().stream(), Stream.of(Fields.TIME))
                  .distinct()
                  .toList(),
              sort.offset(),
              sort.limit(),
              sort.rank());
      case Pipe.Keep(List<FieldPattern> kept) ->
          new Pipe.Keep(
              Stream.concat(kept.stream(), Stream.of(FieldPattern.of(Fields.TIME))).toList());
      default -> {
        if (PipeTraits.isRowwise(pipe) && !RowTimes.areKept(pipe)) {
          throw refusal(pipe, "after stats, since _time holds the step");
        }
        yield pipe;
      }
    };
  }

  private static HttpError refusal(Pipe pipe, String why) {
    return new HttpError(
        400,
        "a range query cannot have the pipe " + Quoting.quote(Printer.print(pipe)) + " " + why);
  }
}
