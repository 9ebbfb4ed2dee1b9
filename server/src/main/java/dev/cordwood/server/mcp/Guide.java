package dev.cordwood.server.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The one resource: a page on LogsQL. */
final class Guide {
  static final String URI = "cordwood://guide/logsql";

  private Guide() {}

  static ObjectNode describe() {
    return about()
        .put("name", "logsql-guide")
        .put("title", "LogsQL in short")
        .put("description", "The filters and pipes that most queries need, with examples.");
  }

  static ObjectNode read() throws IOException {
    try (InputStream text = requireNonNull(Guide.class.getResourceAsStream("logsql.md"))) {
      return about().put("text", new String(text.readAllBytes(), UTF_8));
    }
  }

  private static ObjectNode about() {
    return JsonNodeFactory.instance.objectNode().put("uri", URI).put("mimeType", "text/markdown");
  }
}
