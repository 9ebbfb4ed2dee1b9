package dev.cordwood.server.mcp;

import dev.cordwood.query.tree.Query;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.Search;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** {@code /mcp}: takes JSON-RPC messages from a POST, and answers in its reply. */
public final class McpRoute {
  private static final Logger LOG = System.getLogger(McpRoute.class.getName());
  private static final int MOST_BODY_BYTES = 1 << 20;
  private static final int MOST_IN_A_BATCH = 16;

  private record Response(int status, JsonNode body) {}

  private final Selection selection;
  private final BiFunction<Search, String, Query> sql;

  /** {@code sql} compiles a SELECT, and refuses any other statement. */
  public McpRoute(Selection selection, BiFunction<Search, String, Query> sql) {
    this.selection = selection;
    this.sql = sql;
  }

  public void addTo(Routes routes) {
    routes.add(Access.READ, Routes.POST, this::handle, "/mcp");
  }

  private void handle(Exchange exchange) throws IOException {
    var _ = exchange.tenant();
    Response response;
    try {
      JsonNode body = read(exchange);
      response = body.isArray() ? answerBatch(exchange, body) : answer(exchange, body);
    } catch (RpcError e) {
      response = refusal(NullNode.instance, e);
    }
    if (response == null) {
      exchange.status(202);
    } else {
      exchange
          .status(response.status)
          .reply(Exchange.JSON, JsonMapper.shared().writeValueAsBytes(response.body));
    }
  }

  private static JsonNode read(Exchange exchange) throws IOException {
    if (!exchange.mediaType().equals(Exchange.JSON)) {
      throw new HttpError(415, "send JSON-RPC with Content-Type: " + Exchange.JSON);
    }
    byte[] body = exchange.body().readNBytes(MOST_BODY_BYTES + 1);
    if (body.length > MOST_BODY_BYTES) {
      throw new HttpError(413, "the message is larger than " + MOST_BODY_BYTES + " bytes");
    }
    try {
      // A proxy that reads the first of two equal keys must not see another call than this does.
      return JsonMapper.shared()
          .readerFor(JsonNode.class)
          .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .readValue(body);
    } catch (JacksonException e) {
      throw new RpcError(400, RpcError.PARSE, "the body is not JSON: " + e.getOriginalMessage());
    }
  }

  private @Nullable Response answerBatch(Exchange exchange, JsonNode batch) throws IOException {
    if (!Revisions.allowsBatches(exchange)) {
      throw invalid("this protocol version has no batches; send each message by itself");
    }
    if (batch.isEmpty() || batch.size() > MOST_IN_A_BATCH) {
      throw invalid("a batch must have from 1 to " + MOST_IN_A_BATCH + " messages");
    }
    ArrayNode bodies = JsonNodeFactory.instance.arrayNode();
    for (JsonNode message : batch) {
      Response response = answer(exchange, message);
      if (response != null) {
        bodies.add(response.body);
      }
    }
    return bodies.isEmpty() ? null : new Response(200, bodies);
  }

  /** Null for a notification or a response, neither of which means anything without a session. */
  private @Nullable Response answer(Exchange exchange, JsonNode message) throws IOException {
    JsonNode id = message.path("id");
    boolean hasId = id.isString() || id.isIntegralNumber();
    try {
      if (!message.path("jsonrpc").stringValue("").equals("2.0")) {
        throw invalid("a message must be an object with \"jsonrpc\": \"2.0\"");
      }
      if (!message.has("method") && (message.has("result") || message.has("error"))) {
        return null;
      }
      if (!message.path("method").isString()) {
        throw invalid("a request needs a method, as a string");
      }
      if (id.isMissingNode()) {
        return null;
      }
      if (!hasId) {
        throw invalid("an id must be a string or a whole number");
      }
      JsonNode result =
          new Methods(exchange, selection, sql)
              .call(message.path("method").stringValue(), message.path("params"));
      return new Response(200, envelope(id).set("result", result));
    } catch (RpcError e) {
      return refusal(hasId ? id : NullNode.instance, e);
    } catch (RuntimeException e) {
      LOG.log(Level.ERROR, "a request to /mcp failed", e);
      return refusal(id, new RpcError(500, RpcError.INTERNAL, "the request failed: " + e));
    }
  }

  private static RpcError invalid(String reason) {
    return new RpcError(400, RpcError.INVALID_REQUEST, reason);
  }

  private static Response refusal(JsonNode id, RpcError error) {
    return new Response(error.status, envelope(id).set("error", error.toJson()));
  }

  private static ObjectNode envelope(JsonNode id) {
    return JsonNodeFactory.instance.objectNode().put("jsonrpc", "2.0").set("id", id);
  }
}
