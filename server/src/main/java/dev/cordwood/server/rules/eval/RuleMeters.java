package dev.cordwood.server.rules.eval;

import dev.cordwood.server.rules.config.Rule;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What {@code /metrics} says of one rule's evaluations. */
record RuleMeters(Counter evaluations, Counter failures, Counter missed, Timer duration) {
  static RuleMeters of(Rule rule, MeterRegistry meters) {
    Tags tags = tagsOf(rule);
    return new RuleMeters(
        Counter.builder("cordwood.rule.evaluations")
            .description("Evaluations, with those that failed.")
            .tags(tags)
            .register(meters),
        Counter.builder("cordwood.rule.evaluation.failures")
            .description("Evaluations that failed.")
            .tags(tags)
            .register(meters),
        Counter.builder("cordwood.rule.intervals.missed")
            .description("Intervals that were given up.")
            .tags(tags)
            .register(meters),
        Timer.builder("cordwood.rule.evaluation.duration")
            .description("How long evaluations take.")
            .register(meters));
  }

  /** Removes the counters of all other rules, which would otherwise pile up over reloads. */
  static void keepOnly(List<Rule> rules, MeterRegistry meters) {
    Set<Tags> wanted = rules.stream().map(RuleMeters::tagsOf).collect(Collectors.toSet());
    for (Meter meter : meters.getMeters()) {
      Meter.Id id = meter.getId();
      if (id.getName().startsWith("cordwood.rule.")
          && id.getTag("rule") != null
          && !wanted.contains(Tags.of(id.getTags()))) {
        meters.remove(meter);
      }
    }
  }

  private static Tags tagsOf(Rule rule) {
    return Tags.of(
        "tenant",
        rule.group().tenant().toString(),
        "group",
        rule.group().name(),
        "rule",
        rule.name());
  }
}
