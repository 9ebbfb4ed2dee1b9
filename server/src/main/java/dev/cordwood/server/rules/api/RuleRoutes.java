package dev.cordwood.server.rules.api;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Arguments;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.rules.config.Group;
import dev.cordwood.server.rules.config.Rule;
import dev.cordwood.server.rules.eval.RuleStatus;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import tools.jackson.core.JsonGenerator;

/**
 * Answers for the request's tenant alone, so that whatever confines a reader confines these too.
 */
public final class RuleRoutes {
  private final Supplier<List<RuleStatus>> rules;
  private final LongSupplier clock;

  public RuleRoutes(Supplier<List<RuleStatus>> rules, LongSupplier clock) {
    this.rules = rules;
    this.clock = clock;
  }

  public void addTo(Routes routes) {
    routes.add(
        Access.READ,
        Routes.GET_OR_POST,
        this::listRules,
        "/api/v1/rules",
        "/prometheus/api/v1/rules");
    routes.add(
        Access.READ,
        Routes.GET_OR_POST,
        this::listAlerts,
        "/api/v1/alerts",
        "/prometheus/api/v1/alerts");
    routes.add(Access.READ, Routes.GET, this::scrape, "/metrics/recorded");
  }

  private void listRules(Exchange exchange) throws IOException {
    Parameters parameters = Parameters.of(exchange);
    String type = parameters.text("type");
    if (!Set.of("", "alert", "record").contains(type)) {
      throw parameters.expected("type", "alert or record");
    }
    boolean withAlerts = !parameters.flag("exclude_alerts", false);
    Arguments arguments = parameters.arguments();
    Map<Group, List<RuleStatus>> groups = new LinkedHashMap<>();
    for (RuleStatus status : visible(exchange)) {
      Rule rule = status.rule();
      if (!type.equals(rule.alerting() == null ? "alert" : "record")
          && isAsked(arguments.all("rule_name[]"), rule.name())
          && isAsked(arguments.all("rule_group[]"), rule.group().name())
          && isAsked(arguments.all("file[]"), rule.group().file())) {
        groups.computeIfAbsent(rule.group(), _ -> new ArrayList<>()).add(status);
      }
    }
    long now = clock.getAsLong();
    reply(
        exchange,
        "groups",
        json ->
            groups.forEach(
                (group, members) -> new RulesJson(json).group(group, members, withAlerts, now)));
  }

  private void listAlerts(Exchange exchange) throws IOException {
    List<RuleStatus> visible = visible(exchange);
    reply(
        exchange,
        "alerts",
        json ->
            visible.forEach(status -> status.activeAlerts().forEach(new RulesJson(json)::alert)));
  }

  private void scrape(Exchange exchange) throws IOException {
    long now = clock.getAsLong();
    exchange.reply(
        Exposition.TYPE,
        Exposition.of(
            visible(exchange).stream()
                .filter(status -> status.isCurrent(now))
                .flatMap(status -> status.state().series().stream())
                .toList()));
  }

  private List<RuleStatus> visible(Exchange exchange) {
    Tenant tenant = exchange.tenant();
    return rules.get().stream()
        .filter(status -> status.rule().group().tenant().equals(tenant))
        .toList();
  }

  private static boolean isAsked(List<String> asked, String name) {
    return asked.isEmpty() || asked.contains(name);
  }

  private static void reply(Exchange exchange, String list, Consumer<JsonGenerator> items)
      throws IOException {
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartObject().writeStringProperty("status", "success");
          items.accept(json.writeObjectPropertyStart("data").writeArrayPropertyStart(list));
          json.writeEndArray().writeEndObject().writeEndObject();
        });
  }
}
