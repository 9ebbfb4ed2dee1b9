package dev.cordwood.server.pages;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.http.Tenants;
import dev.cordwood.server.select.request.JsonReplies;
import dev.cordwood.storage.StorageStats;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import tools.jackson.core.JsonGenerator;

/** The figures of the status page that no query can give. */
public final class StatusRoute {
  private final StatusSource source;

  public StatusRoute(StatusSource source) {
    this.source = source;
  }

  public void addTo(Routes routes) {
    routes.add(Access.READ, Routes.GET_OR_POST, this::answer, "/select/status");
  }

  private void answer(Exchange exchange) throws IOException {
    StatusSource.Written written = source.written(exchange.tenant());
    StatusSource.Disks disks = source.disks();
    // Tenants share files, so their sizes are only for a caller who may read every tenant.
    boolean seesAll = exchange.tenants().equals(Tenants.ALL);
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartObject()
              .writeBooleanProperty("read_only", disks.readOnly())
              .writeNumberProperty("rows_written", written.rows())
              .writeNumberProperty("bytes_written", written.bytes());
          if (!disks.nodes().isEmpty()) {
            write(disks.nodes(), json);
          }
          if (seesAll) {
            write(disks, json);
          }
          json.writeEndObject();
        });
  }

  private static void write(List<StatusSource.NodeState> nodes, JsonGenerator json) {
    json.writeArrayPropertyStart("nodes");
    for (StatusSource.NodeState node : nodes) {
      json.writeStartObject()
          .writeStringProperty("address", node.address())
          .writeStringProperty("state", node.condition().name().toLowerCase(Locale.ROOT))
          .writeEndObject();
    }
    json.writeEndArray();
  }

  private static void write(StatusSource.Disks disks, JsonGenerator json) {
    json.writeObjectPropertyStart("disk")
        .writeNumberProperty("free_bytes", disks.freeBytes())
        .writeNumberProperty("total_bytes", disks.totalBytes())
        .writeNumberProperty("unflushed_rows", disks.unflushedRows())
        .writeArrayPropertyStart("days");
    for (StorageStats.Day day : disks.days()) {
      json.writeStartObject()
          .writeStringProperty("date", day.date().toString())
          .writeNumberProperty("rows", day.rows())
          .writeNumberProperty("file_bytes", day.fileBytes())
          .writeNumberProperty("text_bytes", day.textBytes())
          .writeEndObject();
    }
    json.writeEndArray().writeEndObject();
  }
}
