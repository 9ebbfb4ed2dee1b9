package dev.cordwood.server.rules.eval;

import dev.cordwood.server.rules.config.Rule;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;

/** What {@code /metrics} says of one rule's evaluations. */
record RuleMeters(Counter evaluations, Counter failures, Counter missed, Timer duration) {
  static RuleMeters of(Rule rule, MeterRegistry meters) {
    String[] tags = {
      "tenant", rule.group().tenant().toString(), "group", rule.group().name(), "rule", rule.name()
    };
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
}
