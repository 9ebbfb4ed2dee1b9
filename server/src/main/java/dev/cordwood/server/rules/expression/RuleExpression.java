package dev.cordwood.server.rules.expression;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.logql.metric.PlanRunner;
import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.storage.block.Tenant;
import java.util.List;
import java.util.function.Function;

/** A query whose answer is series with one value each. */
public sealed interface RuleExpression permits LogsQlExpression, LogQlExpression {
  String text();

  Language language();

  /** The labels have the query's own names. It fails on more than {@code limit} samples. */
  List<Sample> samples(Period period, PlanRunner runner, int limit);

  /**
   * For a series' labels, the fragment of a URL that opens its logs in the web UI; empty if the
   * query reads none.
   */
  Function<Labels, String> links(Period period, Tenant tenant);
}
