package dev.cordwood.server.select.request;

import dev.cordwood.query.scan.ScanCounters;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.storage.column.Rfc3339;
import java.io.IOException;
import java.util.Map;
import tools.jackson.core.JsonGenerator;

/** Lists and cancels the queries that are open. */
final class ActiveQueryRoutes {
  private final Map<Long, Search> open;
  private final Admission admission;

  ActiveQueryRoutes(Map<Long, Search> open, Admission admission) {
    this.open = open;
    this.admission = admission;
  }

  void addTo(Routes routes) {
    routes.add(Access.ADMIN, Routes.GET_OR_POST, this::list, "/internal/queries");
    routes.add(Access.ADMIN, Routes.POST, this::cancel, "/internal/queries/cancel");
  }

  private void list(Exchange exchange) throws IOException {
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartArray();
          open.values().stream()
              .filter(search -> exchange.tenants().includes(search.tenant()))
              .forEach(search -> describe(search, json));
          json.writeEndArray();
        });
  }

  private void describe(Search search, JsonGenerator json) {
    long rows =
        search.queries().stream()
            .mapToLong(query -> query.counters().get(ScanCounters.Counter.ROWS_SCANNED))
            .sum();
    json.writeStartObject()
        .writeStringProperty("id", Long.toString(search.id))
        .writeStringProperty("path", search.exchange.path())
        .writeStringProperty("query", search.parameters().text("query"));
    JsonReplies.writeTenantMembers(search.tenant(), json);
    json.writeStringProperty("remote_addr", search.exchange.remoteAddress().getHostString())
        .writeStringProperty("start_time", Rfc3339.format(search.parameters().now()))
        .writeStringProperty("state", admission.stateOf(search))
        .writeNumberProperty("seconds", search.elapsed().toMillis() / 1e3)
        .writeNumberProperty("rows_scanned", rows)
        .writeNumberProperty("memory_bytes", search.memoryInUse())
        .writeEndObject();
  }

  private void cancel(Exchange exchange) throws IOException {
    Parameters parameters = Parameters.of(exchange);
    String id = parameters.required("id");
    Search search = open.get(parameters.count("id"));
    if (search == null || !exchange.tenants().includes(search.tenant())) {
      throw new HttpError(404, "no open query has the id " + id);
    }
    search.cancel("an administrator cancelled the query");
    if (search.reply().stalledNanos() > 0) {
      search.exchange.abort();
    }
    exchange.reply(Exchange.JSON, "{\"status\":\"ok\"}");
  }
}
