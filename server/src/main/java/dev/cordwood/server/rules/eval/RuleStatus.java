package dev.cordwood.server.rules.eval;

import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.config.Schedule;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.RuleState;
import java.util.List;

/**
 * A rule at one moment.
 *
 * @param triedAt when it was last evaluated, by the clock; {@link RuleState#NEVER} if not yet
 * @param took how long that took, in nanoseconds
 * @param error why that failed, or empty
 */
public record RuleStatus(Rule rule, RuleState state, long triedAt, long took, String error) {
  /** In Prometheus's words. */
  public String health() {
    return !error.isEmpty() ? "err" : triedAt == RuleState.NEVER ? "unknown" : "ok";
  }

  /** Those that are pending or firing. */
  public List<Alert> activeAlerts() {
    return state.alerts().stream().filter(alert -> !alert.isResolved()).toList();
  }

  /** Whether its series are those of the latest evaluation that can have ended. */
  public boolean isCurrent(long now) {
    Schedule schedule = rule.group().schedule();
    return error.isEmpty() && state.time() >= schedule.newestDue(now) - schedule.interval();
  }
}
