package dev.cordwood.server.loki;

import dev.cordwood.query.label.ServiceNames;
import dev.cordwood.query.logql.syntax.LogQlPrinter;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.select.request.JsonReplies;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;

/** The routes that read no logs. */
final class AboutRoutes {
  /** Clients choose their features by the version of Loki whose API this is. */
  private static final String LOKI_VERSION = "3.8.0";

  private AboutRoutes() {}

  static void format(LokiSearch search) {
    String printed = LogQlPrinter.print(search.query());
    search.succeed(json -> json.writeStringProperty("data", printed));
  }

  static void build(Exchange exchange) throws IOException {
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartObject()
              .writeStringProperty("version", LOKI_VERSION)
              .writeStringProperty("revision", "cordwood-" + Version.number());
          Stream.of("branch", "buildUser", "buildDate", "goVersion")
              .forEach(name -> json.writeStringProperty(name, ""));
          json.writeEndObject();
        });
  }

  /** A limit of zero is none. */
  static void limits(Exchange exchange, Duration retention) throws IOException {
    JsonReplies.send(
        exchange,
        json -> {
          json.writeStartObject().writeObjectPropertyStart("limits");
          json.writeBooleanProperty("volume_enabled", true)
              .writeBooleanProperty("discover_log_levels", true);
          json.writeArrayPropertyStart("discover_service_name");
          ServiceNames.SOURCES.forEach(json::writeString);
          json.writeEndArray()
              .writeNumberProperty("max_query_series", 0)
              .writeNumberProperty("max_entries_limit_per_query", 0);
          json.writeStringProperty("retention_period", retention.toSeconds() + "s")
              .writeEndObject();
          json.writeBooleanProperty("pattern_ingester_enabled", true)
              .writeStringProperty("version", LOKI_VERSION)
              .writeEndObject();
        });
  }
}
