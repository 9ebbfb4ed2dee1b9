package dev.cordwood.storage.retention;

import dev.cordwood.storage.block.RetentionRule;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.bytes.Slice;
import java.time.Duration;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What the operator wants kept.
 *
 * @param past for the streams that no rule matches; otherwise the first rule decides
 * @param backfill how old a row may be when it arrives
 * @param mostDiskShare of the whole file system, from 0 to 1
 */
public record RetentionPolicy(
    Duration past,
    Duration future,
    Duration backfill,
    List<RetentionRule> rules,
    long mostDataBytes,
    double mostDiskShare) {

  Duration keep(Tenant tenant, Slice stream) {
    for (RetentionRule rule : rules) {
      if (rule.matches(tenant, stream)) {
        return rule.keep();
      }
    }
    return past;
  }

  /** Every time that some stream may be kept for. */
  SortedSet<Duration> periods() {
    SortedSet<Duration> periods = new TreeSet<>(List.of(past));
    rules.forEach(rule -> periods.add(rule.keep()));
    return periods;
  }
}
