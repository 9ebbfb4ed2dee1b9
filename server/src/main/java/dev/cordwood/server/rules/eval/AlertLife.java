package dev.cordwood.server.rules.eval;

import static dev.cordwood.server.rules.state.RuleState.NEVER;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.state.Alert;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Moves a rule's alerts on by one evaluation.
 *
 * @param time the evaluation's
 * @param unseen how much time before it no evaluation has covered, which does not count for {@code
 *     for}
 * @param roundStart an alert that fired after this time cannot have been sent yet, so it stays
 * @param now by the clock
 */
record AlertLife(Rule.Alerting rule, long time, long unseen, long roundStart, long now) {
  /** So long an Alertmanager that was away can still be told. */
  private static final long RESOLVED_KEPT = 15 * Durations.MINUTE;

  List<Alert> next(List<Alert> before, List<Match> matches) {
    Map<Labels, Alert> active = new LinkedHashMap<>();
    Map<Labels, Alert> resolved = new LinkedHashMap<>();
    for (Alert alert : stillKept(before, now)) {
      (alert.isResolved() ? resolved : active).put(alert.labels(), alert);
    }
    List<Alert> after = new ArrayList<>();
    for (Match match : matches) {
      Alert alert = matched(active.remove(match.labels()), match);
      after.add(alert);
      if (alert.hasFired()) {
        resolved.remove(alert.labels());
      }
    }
    active.values().stream().filter(Alert::hasFired).map(this::missing).forEach(after::add);
    after.addAll(resolved.values());
    after.sort(Comparator.comparing(Alert::labels));
    return after;
  }

  static List<Alert> stillKept(List<Alert> alerts, long now) {
    return alerts.stream()
        .filter(alert -> !alert.isResolved() || now - alert.resolvedAt() < RESOLVED_KEPT)
        .toList();
  }

  private Alert matched(@Nullable Alert before, Match match) {
    long activeAt =
        before == null
            ? time
            : Math.min(time, before.activeAt() + (before.hasFired() ? 0 : unseen));
    long firedAt = before != null && before.hasFired() ? Math.min(time, before.firedAt()) : NEVER;
    if (firedAt == NEVER && time - activeAt >= rule.pendingFor()) {
      firedAt = time;
    }
    return new Alert(
        match.labels(),
        match.annotationsIfActiveAt().apply(activeAt),
        match.value(),
        match.link(),
        activeAt,
        firedAt,
        NEVER,
        NEVER);
  }

  private Alert missing(Alert alert) {
    long since = alert.missingSince() == NEVER ? time : Math.min(time, alert.missingSince());
    boolean unsent = alert.firedAt() > roundStart && alert.firedAt() < time;
    return unsent || time - since < rule.keepFiringFor()
        ? alert.missingFrom(since)
        : alert.resolved(now);
  }
}
