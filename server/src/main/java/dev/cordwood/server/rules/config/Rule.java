package dev.cordwood.server.rules.config;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.server.rules.expression.RuleExpression;
import dev.cordwood.server.rules.text.AlertTemplate;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * One rule.
 *
 * @param labels as they are written, with those of the group and the flags
 * @param alerting null for a recording rule
 */
public record Rule(
    Group group,
    int line,
    String name,
    RuleExpression expression,
    SortedMap<String, String> labels,
    @Nullable Alerting alerting) {

  /** The durations are nanoseconds. */
  public record Alerting(
      long pendingFor,
      long keepFiringFor,
      Map<String, AlertTemplate> labels,
      Map<String, AlertTemplate> annotations) {}

  /** What it makes. Rules with the same product may make the same alerts or series. */
  public String product() {
    return (alerting == null ? "record " : "alert ") + name + Labels.of(labels);
  }

  public String place() {
    return group.file() + ":" + line;
  }
}
