package dev.cordwood.server.rules.state;

import dev.cordwood.query.logql.metric.Sample;
import dev.cordwood.storage.block.Tenant;
import java.util.List;

/**
 * All that one rule remembers.
 *
 * @param id names its file
 * @param time that of the last evaluation that counted, or {@link #NEVER}
 * @param alerts pending, firing and lately resolved
 * @param series what that evaluation recorded
 */
public record RuleState(long id, Owner owner, long time, List<Alert> alerts, List<Sample> series) {
  public static final long NEVER = Long.MIN_VALUE;

  /** The rule as it last was, by which the state finds it again after a change of the files. */
  public record Owner(Tenant tenant, String product, String group, String expr, long interval) {}

  public RuleState at(long other) {
    return new RuleState(id, owner, other, alerts, series);
  }

  public long retainedBytes() {
    long bytes = 0;
    for (Alert alert : alerts) {
      bytes +=
          128
              + alert.labels().retainedBytes()
              + alert.annotations().retainedBytes()
              + alert.link().length();
    }
    for (Sample sample : series) {
      bytes += 32 + sample.labels().retainedBytes();
    }
    return bytes;
  }
}
