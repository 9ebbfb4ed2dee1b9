package dev.cordwood.server.rules.api;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.logql.metric.Labels;
import dev.cordwood.server.rules.config.Group;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.config.Schedule;
import dev.cordwood.server.rules.eval.RuleStatus;
import dev.cordwood.server.rules.expression.Period;
import dev.cordwood.server.rules.state.Alert;
import dev.cordwood.server.rules.state.RuleState;
import dev.cordwood.storage.column.Rfc3339;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonGenerator;

/**
 * Groups, rules and alerts as Prometheus's API has them, each rule and alert with a link to its
 * logs.
 */
record RulesJson(JsonGenerator json) {
  private static final String NO_TIME = "0001-01-01T00:00:00Z";

  void group(Group group, List<RuleStatus> rules, boolean withAlerts, long now) {
    json.writeStartObject()
        .writeStringProperty("name", group.name())
        .writeStringProperty("file", group.file());
    seconds("interval", group.schedule().interval());
    json.writeNumberProperty("limit", group.limit());
    seconds("evaluationTime", rules.stream().mapToLong(RuleStatus::took).sum());
    time(
        "lastEvaluation",
        rules.stream().mapToLong(RuleStatus::triedAt).max().orElse(RuleState.NEVER));
    json.writeArrayPropertyStart("rules");
    rules.forEach(status -> rule(status, withAlerts, now));
    json.writeEndArray().writeEndObject();
  }

  void alert(Alert alert) {
    json.writeStartObject();
    texts("labels", alert.labels().asMap());
    texts("annotations", alert.annotations().asMap());
    json.writeStringProperty("state", alert.state());
    time("activeAt", alert.activeAt());
    if (alert.missingSince() != RuleState.NEVER) {
      time("keepFiringSince", alert.missingSince());
    }
    json.writeStringProperty("value", GoNumbers.plain(alert.value()));
    json.writeStringProperty("logsLink", alert.link()).writeEndObject();
  }

  private void rule(RuleStatus status, boolean withAlerts, long now) {
    Rule rule = status.rule();
    Rule.Alerting alerting = rule.alerting();
    json.writeStartObject()
        .writeStringProperty("type", alerting == null ? "recording" : "alerting")
        .writeStringProperty("name", rule.name())
        .writeStringProperty("query", rule.expression().text())
        .writeStringProperty("datasourceType", rule.expression().language().type);
    texts("labels", rule.labels());
    json.writeStringProperty("health", status.health())
        .writeStringProperty("lastError", status.error());
    seconds("evaluationTime", status.took());
    time("lastEvaluation", status.triedAt());
    json.writeNumberProperty("lastSamples", status.state().series().size());
    Schedule schedule = rule.group().schedule();
    long time = schedule.newestDue(now);
    json.writeStringProperty(
        "logsLink",
        rule.expression()
            .links(new Period(time - schedule.interval(), time), rule.group().tenant())
            .apply(Labels.NONE));
    if (alerting != null) {
      List<Alert> alerts = status.activeAlerts();
      json.writeStringProperty(
          "state",
          alerts.isEmpty()
              ? "inactive"
              : alerts.stream().anyMatch(Alert::hasFired) ? "firing" : "pending");
      seconds("duration", alerting.pendingFor());
      seconds("keepFiringFor", alerting.keepFiringFor());
      texts("annotations", alerting.annotations());
      json.writeArrayPropertyStart("alerts");
      if (withAlerts) {
        alerts.forEach(this::alert);
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  private void texts(String name, Map<String, ?> values) {
    json.writeObjectPropertyStart(name);
    values.forEach((key, value) -> json.writeStringProperty(key, value.toString()));
    json.writeEndObject();
  }

  private void seconds(String name, long nanos) {
    json.writeName(name).writeNumber(GoNumbers.plain(nanos / 1e9));
  }

  private void time(String name, long time) {
    json.writeStringProperty(name, time == RuleState.NEVER ? NO_TIME : Rfc3339.format(time));
  }
}
