package dev.cordwood.server.select.request;

import dev.cordwood.server.http.Exchange;
import dev.cordwood.storage.block.Tenant;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Collection;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** Small JSON replies that no query stands behind. */
public final class JsonReplies {
  private JsonReplies() {}

  public static void send(Exchange exchange, Consumer<JsonGenerator> document) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    try (JsonGenerator json = JsonMapper.shared().createGenerator(body)) {
      document.accept(json);
    }
    exchange.reply(Exchange.JSON, body.toByteArray());
  }

  public static void writeTenants(Collection<Tenant> tenants, JsonGenerator json) {
    json.writeStartArray();
    for (Tenant tenant : tenants) {
      writeTenantMembers(tenant, json.writeStartObject());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  static void writeTenantMembers(Tenant tenant, JsonGenerator json) {
    json.writeNumberProperty("account_id", Integer.toUnsignedLong(tenant.accountId()));
    json.writeNumberProperty("project_id", Integer.toUnsignedLong(tenant.projectId()));
  }
}
