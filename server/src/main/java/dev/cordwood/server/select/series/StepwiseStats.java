package dev.cordwood.server.select.series;

import dev.cordwood.query.plan.PipeTraits;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.MathExpression;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.StatsFunction;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.RowTimes;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rewrites a stats query to give its answer for each step. */
final class StepwiseStats {
  private StepwiseStats() {}

  static Query of(Query query, Steps steps) {
    int lastStats = StatsShape.lastStats(query);
    List<Pipe> pipes = new ArrayList<>();
    for (int i = 0; i < query.pipes().size(); i++) {
      Pipe pipe = query.pipes().get(i);
      if (pipe instanceof Pipe.Stats stats) {
        pipes.addAll(byStep(stats, steps));
      } else if (i > lastStats) {
        pipes.add(afterStats(pipe));
      } else if (RowTimes.areKept(pipe)) {
        pipes.add(pipe);
      } else {
        throw refusal(pipe, "before stats, since it may change or drop _time");
      }
    }
    return query.withPipes(pipes);
  }

  /** The engine divides a rate by the whole range, so here it becomes a total over the step. */
  private static List<Pipe> byStep(Pipe.Stats stats, Steps steps) {
    if (stats.aggregates().stream().anyMatch(each -> each.name().equals(Fields.TIME))) {
      throw refusal(stats, "here, since _time holds the step");
    }
    List<Aggregate> aggregates = new ArrayList<>();
    List<Pipe.Assignment> rates = new ArrayList<>();
    MathExpression seconds = new MathExpression.Constant(Numeral.of(steps.size() / 1e9));
    for (Aggregate each : stats.aggregates()) {
      StatsFunction total = totalOf(each.function());
      aggregates.add(total == null ? each : new Aggregate(total, each.condition(), each.name()));
      if (total != null) {
        MathExpression field = new MathExpression.Field(each.name());
        rates.add(
            new Pipe.Assignment(
                new MathExpression.Binary(MathExpression.Operator.DIVIDE, field, seconds),
                each.name()));
      }
    }
    Stream<GroupKey> others = stats.by().stream().filter(key -> !key.field().equals(Fields.TIME));
    Pipe stepwise =
        new Pipe.Stats(Stream.concat(Stream.of(steps.key()), others).toList(), aggregates);
    return rates.isEmpty() ? List.of(stepwise) : List.of(stepwise, new Pipe.Calculate(rates));
  }

  /** What a rate is the rate of, or null for any other function. */
  private static @Nullable StatsFunction totalOf(StatsFunction function) {
    if (!(function instanceof StatsFunction.OverFields over)) {
      return null;
    }
    return switch (over.kind()) {
      case RATE -> StatsFunction.of(StatsFunction.Kind.COUNT);
      case RATE_SUM ->
          new StatsFunction.OverFields(StatsFunction.Kind.SUM, over.fields(), over.limit());
      default -> null;
    };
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
