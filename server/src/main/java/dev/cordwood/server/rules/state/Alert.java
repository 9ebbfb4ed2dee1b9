package dev.cordwood.server.rules.state;

import dev.cordwood.query.logql.metric.Labels;

/**
 * One series of an alerting rule. Times are nanoseconds, or {@link RuleState#NEVER}.
 *
 * @param link opens the logs that last matched
 * @param activeAt the evaluation from which {@code for} counts
 * @param missingSince the first evaluation that no longer found a firing alert
 * @param resolvedAt by the clock, since a rule that catches up evaluates times that are long past
 */
public record Alert(
    Labels labels,
    Labels annotations,
    double value,
    String link,
    long activeAt,
    long firedAt,
    long missingSince,
    long resolvedAt) {

  public boolean hasFired() {
    return firedAt != RuleState.NEVER;
  }

  public boolean isResolved() {
    return resolvedAt != RuleState.NEVER;
  }

  /** Prometheus's word for an alert that is not resolved. */
  public String state() {
    return hasFired() ? "firing" : "pending";
  }

  public Alert missingFrom(long time) {
    return new Alert(labels, annotations, value, link, activeAt, firedAt, time, resolvedAt);
  }

  public Alert resolved(long now) {
    return new Alert(
        labels, annotations, value, link, activeAt, firedAt, missingSince, Math.max(now, firedAt));
  }
}
