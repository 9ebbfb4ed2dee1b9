package dev.cordwood.server.rules.expression;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.filter.ScanScope;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.query.parse.LogsQl;
import dev.cordwood.query.plan.Planner;
import dev.cordwood.query.plan.Scope;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Printer;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Trees;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.series.StatsSamples;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** A LogsQL query with a stats pipe. It is parsed for each period, since its times are relative. */
record LogsQlExpression(String text) implements RuleExpression {
  private static final String RESULT_LABEL = "stats_result";

  LogsQlExpression {
    try {
      var _ = StatsSamples.of(LogsQl.parse(text, Parameters.currentTime(), ZoneId.systemDefault()));
    } catch (HttpError e) {
      throw new QueryException(QueryException.Kind.INVALID, e.getMessage(), e);
    }
  }

  @Override
  public Language language() {
    return Language.LOGSQL;
  }

  @Override
  public List<Sample> samples(Period period, PlanRunner runner, int limit) {
    Query query = at(period);
    StatsSamples reader = StatsSamples.of(query);
    List<Sample> samples = new ArrayList<>();
    runner.run(
        query,
        ownTimes(query).equals(TimeRange.ALL) ? period.range() : TimeRange.ALL,
        batch -> {
          for (int i = 0; i < batch.count(); i++) {
            for (StatsSamples.Sample found : reader.inRow(batch, batch.rows()[i])) {
              // Functions such as max give nothing where no row has the field.
              if (!found.value().isEmpty()) {
                Sample sample = numeric(found);
                runner.keep(sample.labels().retainedBytes());
                samples.add(sample);
                Limits.check(samples.size(), limit);
              }
            }
          }
        });
    return samples;
  }

  @Override
  public Function<Labels, String> links(Period period, Tenant tenant) {
    Query query = at(period);
    List<Pipe> before =
        query.pipes().stream().takeWhile(pipe -> !(pipe instanceof Pipe.Stats)).toList();
    List<GroupKey> keys = ((Pipe.Stats) query.pipes().get(before.size())).by();
    // The link's own range takes the place of the time filter, so that a reader can widen it.
    List<Filter> timeless =
        Trees.conjuncts(query.filter()).stream()
            .filter(each -> !(each instanceof Filter.Time))
            .toList();
    Query logs = query.withFilter(Filter.and(timeless)).withPipes(before);
    TimeRange own = ScanScope.timeRange(query.filter());
    TimeRange range =
        own.min() == Long.MIN_VALUE || own.isEmpty()
            ? period.range()
            : new TimeRange(own.min(), Math.min(own.max(), period.time() - 1));
    return labels ->
        Links.of(Language.LOGSQL, Printer.print(narrowed(logs, keys, labels)), range, tenant);
  }

  private static Query narrowed(Query logs, List<GroupKey> keys, Labels labels) {
    List<Filter> tests = new ArrayList<>();
    for (GroupKey key : keys) {
      String value = labels.get(key.field());
      if (key.bucket() == null
          && !value.isEmpty()
          && !Set.of(Fields.TIME, Fields.STREAM).contains(key.field())) {
        tests.add(
            new Filter.OnField(
                FieldPattern.of(key.field()),
                new Condition.In(new Values.Listed(List.of(Text.of(value))))));
      }
    }
    return tests.isEmpty() ? logs : logs.then(new Pipe.Where(Filter.and(tests)));
  }

  private Query at(Period period) {
    return LogsQl.parse(text, period.time(), ZoneId.systemDefault());
  }

  /** The plan has the filters of options and of early pipes too. */
  private static TimeRange ownTimes(Query query) {
    return ScanScope.timeRange(Planner.plan(query, new Scope(TimeRange.ALL, Filter.ALL)).filter());
  }

  private static Sample numeric(StatsSamples.Sample sample) {
    Map<String, String> labels = new HashMap<>();
    for (int i = 0; i < sample.labels().size(); i += 2) {
      labels.put(sample.labels().get(i), sample.labels().get(i + 1));
    }
    String result = Objects.requireNonNullElse(labels.remove(StatsSamples.NAME), "");
    labels.put(RESULT_LABEL, result);
    Double value = GoNumbers.parseFloat(sample.value());
    if (value == null) {
      throw new QueryException(
          QueryException.Kind.INVALID,
          "the result %s is %s, which is not a number"
              .formatted(
                  Quoting.quote(result),
                  Quoting.quote(
                      sample.value().substring(0, Math.min(sample.value().length(), 80)))));
    }
    return new Sample(Labels.of(labels), value);
  }
}
