package dev.cordwood.server.rules.expression;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.Metrics;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.logql.syntax.LogQl;
import dev.cordwood.query.logql.syntax.LogQlPrinter;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A metric query in LogQL, whose ranges say which rows it reads. */
final class LogQlExpression implements RuleExpression {
  private final String text;
  private final Expr.Metric query;

  LogQlExpression(String text) {
    this.text = text;
    if (!(LogQl.parse(text) instanceof Expr.Metric metric)) {
      throw new QueryException(
          QueryException.Kind.INVALID,
          "the query gives logs, not numbers; try count_over_time(... [5m])");
    }
    query = metric;
  }

  @Override
  public String text() {
    return text;
  }

  @Override
  public Language language() {
    return Language.LOGQL;
  }

  @Override
  public List<Sample> samples(Period period, PlanRunner runner, int limit) {
    List<Sample> samples = Metrics.instant(query, period.time(), runner);
    Limits.check(samples.size(), limit);
    return samples;
  }

  @Override
  public Function<Labels, String> links(Period period, Tenant tenant) {
    Expr.Range range = firstRange(query);
    if (range == null) {
      return _ -> "";
    }
    Expr.Logs logs =
        new Expr.Logs(
            range.logs().selector(),
            range.logs().stages().stream()
                .takeWhile(stage -> !stage.equals(range.logs().unwrap()))
                .toList());
    long last = period.time() - range.offset();
    String link =
        Links.of(
            Language.LOGQL,
            LogQlPrinter.print(logs),
            new TimeRange(last - range.range() + 1, last),
            tenant);
    return _ -> link;
  }

  private static Expr.@Nullable Range firstRange(Expr.Metric query) {
    return switch (query) {
      case Expr.Range range -> range;
      case Expr.Aggregation aggregation -> firstRange(aggregation.operand());
      case Expr.LabelReplace replace -> firstRange(replace.operand());
      case Expr.Binary binary -> {
        Expr.Range left = firstRange(binary.left());
        yield left != null ? left : firstRange(binary.right());
      }
      case Expr.Scalar _, Expr.Vector _ -> null;
    };
  }
}
