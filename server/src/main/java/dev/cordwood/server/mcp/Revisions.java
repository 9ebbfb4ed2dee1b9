package dev.cordwood.server.mcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.Exchange;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** Which revision of the protocol a request speaks. */
final class Revisions {
  /** It has no handshake: each request names it, and repeats its method and name in headers. */
  private static final String SELF_CONTAINED = "2026-07-28";

  /** The only one with batches, and what a request without the header means. */
  private static final String WITH_BATCHES = "2025-03-26";

  /** Those that {@code initialize} can agree on, the newest first. */
  private static final List<String> NEGOTIATED =
      List.of("2025-11-25", "2025-06-18", WITH_BATCHES, "2024-11-05");

  private static final String HEADER = "MCP-Protocol-Version";
  private static final String META = "io.modelcontextprotocol/";
  private static final Pattern ENCODED = Pattern.compile("=\\?base64\\?(.*)\\?=");

  private Revisions() {}

  static JsonNode all() {
    ArrayNode all = JsonNodeFactory.instance.arrayNode().add(SELF_CONTAINED);
    NEGOTIATED.forEach(all::add);
    return all;
  }

  static String negotiate(String wanted) {
    return NEGOTIATED.contains(wanted) ? wanted : NEGOTIATED.getFirst();
  }

  static boolean allowsBatches(Exchange exchange) {
    return Set.of("", WITH_BATCHES).contains(exchange.header(HEADER));
  }

  /**
   * Whether the request is of the revision without a handshake.
   *
   * @throws RpcError if its revision is unknown, or its headers and its body disagree
   */
  static boolean isSelfContained(Exchange exchange, String method, JsonNode params) {
    String revision = exchange.header(HEADER);
    JsonNode meta = params.path("_meta");
    String declared = meta.path(META + "protocolVersion").stringValue("");
    if (!declared.isEmpty()) {
      requireHeader(exchange, HEADER, declared);
    }
    if (revision.isEmpty() || NEGOTIATED.contains(revision)) {
      return false;
    }
    if (!revision.equals(SELF_CONTAINED)) {
      throw new RpcError(
              400,
              RpcError.UNSUPPORTED_VERSION,
              "this server does not speak the protocol version " + Quoting.quote(revision))
          .withData(
              JsonNodeFactory.instance
                  .objectNode()
                  .put("requested", revision)
                  .set("supported", all()));
    }
    if (declared.isEmpty() || !meta.path(META + "clientCapabilities").isObject()) {
      throw new RpcError(
          400,
          RpcError.INVALID_PARAMS,
          "_meta needs %sprotocolVersion and %sclientCapabilities".formatted(META, META));
    }
    requireHeader(exchange, "Mcp-Method", method);
    switch (method) {
      case "tools/call" -> requireHeader(exchange, "Mcp-Name", params.path("name").stringValue(""));
      case "resources/read" ->
          requireHeader(exchange, "Mcp-Name", params.path("uri").stringValue(""));
      default -> {}
    }
    return true;
  }

  /** A proxy may decide by the header, so the body must not ask for something else. */
  private static void requireHeader(Exchange exchange, String name, String expected) {
    if (!exchange.headers(name).stream()
        .map(Revisions::decode)
        .distinct()
        .toList()
        .equals(List.of(expected))) {
      throw new RpcError(
          400,
          RpcError.HEADER_MISMATCH,
          "the header %s must be %s, as in the body".formatted(name, Quoting.quote(expected)));
    }
  }

  private static String decode(String header) {
    Matcher encoded = ENCODED.matcher(header);
    try {
      return encoded.matches()
          ? new String(Base64.getDecoder().decode(encoded.group(1)), UTF_8)
          : header;
    } catch (IllegalArgumentException _) {
      return header;
    }
  }
}
