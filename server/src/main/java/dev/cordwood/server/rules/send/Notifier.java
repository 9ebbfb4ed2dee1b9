package dev.cordwood.server.rules.send;

import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.query.value.Durations;
import dev.cordwood.server.log.ThrottledWarnings;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.storage.column.Rfc3339;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import tools.jackson.databind.json.JsonMapper;

/**
 * Keeps one Alertmanager up to date. It has no queue: it compares the alerts as they are with what
 * it has sent. So firing alerts are repeated however slow or broken their rules are.
 */
public final class Notifier {
  private static final int MOST_ALERTS_A_REQUEST = 64;

  /** Alertmanager resolves an alert by itself once this many repeats have not come. */
  private static final int REPEATS_TO_EXPIRE = 4;

  /** Alertmanager's default group_interval, so that a late alert still fires when it looks. */
  private static final long LATE_ALERT_FIRES = 5 * Durations.MINUTE;

  private record Sent(long firedAt, boolean resolved, long at) {}

  private final ThrottledWarnings warnings =
      new ThrottledWarnings(System.getLogger(Notifier.class.getName()));
  private final Target target;
  private final Deliveries deliveries;
  private final long resendDelay;
  private final String externalUrl;
  private final LongSupplier clock;
  private final Backoff backoff = new Backoff(Duration.ofSeconds(10));
  private final Map<Labels, Sent> sent = new HashMap<>();
  private final Counter delivered;
  private final Counter errors;

  /** A {@code resendDelay} of zero stands for each rule's interval. */
  public Notifier(
      Target target,
      Deliveries deliveries,
      Duration resendDelay,
      String externalUrl,
      LongSupplier clock,
      MeterRegistry meters) {
    this.target = target;
    this.deliveries = deliveries;
    this.resendDelay = resendDelay.toNanos();
    this.externalUrl = externalUrl;
    this.clock = clock;
    delivered =
        Counter.builder("cordwood.notifier.alerts.sent")
            .description("Alerts that an Alertmanager took, with repeats.")
            .tag("url", target.toString())
            .register(meters);
    errors =
        Counter.builder("cordwood.notifier.errors")
            .description("Requests to an Alertmanager that failed or were refused.")
            .tag("url", target.toString())
            .register(meters);
  }

  /** Sends those that are new, changed or due again. One thread calls this. */
  public void update(List<Notice> notices) throws InterruptedException {
    long now = clock.getAsLong();
    if (backoff.isPausing(now)) {
      return;
    }
    // To Alertmanager, equal labels are one alert, which one rule must not resolve for another.
    Map<Labels, Notice> current = new LinkedHashMap<>();
    notices.forEach(
        notice ->
            current.merge(
                notice.alert().labels(), notice, (a, b) -> a.alert().isResolved() ? b : a));
    sent.keySet().retainAll(current.keySet());
    List<Notice> due = current.values().stream().filter(notice -> isDue(notice, now)).toList();
    for (int from = 0; from < due.size(); from += MOST_ALERTS_A_REQUEST) {
      if (!send(due.subList(from, Math.min(due.size(), from + MOST_ALERTS_A_REQUEST)))) {
        return;
      }
    }
  }

  private boolean isDue(Notice notice, long now) {
    Alert alert = notice.alert();
    Sent last = sent.get(alert.labels());
    if (last == null
        || last.firedAt() != alert.firedAt()
        || last.resolved() != alert.isResolved()) {
      return true;
    }
    return !alert.isResolved()
        && Math.abs(now - last.at()) >= (resendDelay > 0 ? resendDelay : notice.interval());
  }

  private boolean send(List<Notice> batch) throws InterruptedException {
    long now = clock.getAsLong();
    switch (target.post(body(batch, now), "Content-Type", "application/json")) {
      case Target.Accepted _ -> {
        delivered.increment(batch.size());
        deliveries.taken(batch);
      }
      case Target.Refused(String reason) -> {
        errors.increment();
        warnings.warn("refused", () -> target + " refused alerts: " + reason);
      }
      case Target.Failed(String reason, Duration retryAfter) -> {
        errors.increment();
        warnings.warn(
            "failed", () -> "cannot send alerts to " + target + ", and will try again: " + reason);
        backoff.fail(clock.getAsLong(), retryAfter);
        // It may come back without its alerts.
        sent.values().removeIf(each -> !each.resolved());
        return false;
      }
    }
    backoff.reset();
    batch.forEach(
        notice ->
            sent.put(
                notice.alert().labels(),
                new Sent(notice.alert().firedAt(), notice.alert().isResolved(), now)));
    return true;
  }

  private byte[] body(List<Notice> batch, long now) {
    List<Map<String, Object>> alerts = new ArrayList<>();
    for (Notice notice : batch) {
      Alert alert = notice.alert();

      Map<String, Object> json = new LinkedHashMap<>();
      json.put("labels", alert.labels().asMap());
      json.put("annotations", alert.annotations().asMap());
      json.put("startsAt", Rfc3339.format(alert.firedAt()));
      json.put("endsAt", Rfc3339.format(endOf(notice, now)));
      if (!externalUrl.isEmpty()) {
        json.put("generatorURL", externalUrl + "/select/vmui/" + alert.link());
      }
      alerts.add(json);
    }
    return JsonMapper.shared().writeValueAsBytes(alerts);
  }

  private long endOf(Notice notice, long now) {
    if (!notice.alert().isResolved()) {
      return now + REPEATS_TO_EXPIRE * Math.max(resendDelay, notice.interval());
    }
    // Alertmanager tells nobody of an alert that has already ended when it first hears of it.
    return deliveries.isOwed(notice) ? now + LATE_ALERT_FIRES : notice.alert().resolvedAt();
  }
}
