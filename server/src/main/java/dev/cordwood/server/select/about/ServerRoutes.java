package dev.cordwood.server.select.about;

import dev.cordwood.server.cli.Version;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.util.List;
import java.util.SortedSet;
import java.util.function.Function;

/** The tenants that have logs, and the version. */
public final class ServerRoutes {
  private final Function<TimeRange, SortedSet<Tenant>> tenantsWithRows;

  public ServerRoutes(Function<TimeRange, SortedSet<Tenant>> tenantsWithRows) {
    this.tenantsWithRows = tenantsWithRows;
  }

  public void addTo(Routes routes) {
    routes.add(Access.READ, Routes.GET_OR_POST, this::tenants, "/select/tenant_ids");
    routes.add(Access.READ, Routes.GET, ServerRoutes::buildInfo, "/select/buildinfo");
  }

  private void tenants(Exchange exchange) throws IOException {
    // A proxy that ties a user to one tenant does so with one of these headers.
    if (!exchange.header("AccountID").isEmpty() || exchange.hasOrganisation()) {
      throw new HttpError(
          403, "a request with an AccountID or X-Scope-OrgID header cannot list tenants");
    }
    TimeRange times = Parameters.of(exchange).times();
    List<Tenant> tenants =
        tenantsWithRows.apply(times).stream().filter(exchange.tenants()::includes).toList();

    JsonReplies.send(exchange, json -> JsonReplies.writeTenants(tenants, json));
  }

  /** Clients compare the version with VictoriaLogs's releases to choose features. */
  private static void buildInfo(Exchange exchange) throws IOException {
    JsonReplies.send(
        exchange,
        json ->
            json.writeStartObject()
                .writeStringProperty("status", "success")
                .writeObjectPropertyStart("data")
                .writeStringProperty("version", "v" + Version.COMPATIBLE)
                .writeStringProperty("cordwoodVersion", Version.number())
                .writeEndObject()
                .writeEndObject());
  }
}
