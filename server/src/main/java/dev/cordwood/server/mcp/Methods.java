package dev.cordwood.server.mcp;

import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.cli.Version;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.Selection;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.BiFunction;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The protocol's methods, for one request. */
final class Methods {
  private static final String INSTRUCTIONS =
      "Cordwood is a log database, and these tools only read. Learn what exists with streams, field_names and"
          + " field_values; find when with hits_over_time and what with patterns; then read or aggregate rows with"
          + " query_logs. Results give the range of time that was read, and notes on anything that was cut. "
          + Tools.WARNING;

  private static final int CACHE_MILLIS = 300_000;

  private final Exchange exchange;
  private final Selection selection;
  private final BiFunction<Search, String, Query> sql;

  Methods(Exchange exchange, Selection selection, BiFunction<Search, String, Query> sql) {
    this.exchange = exchange;
    this.selection = selection;
    this.sql = sql;
  }

  /** Gives the result, or throws {@link RpcError}. */
  JsonNode call(String method, JsonNode params) throws IOException {
    if (!params.isMissingNode() && !params.isObject()) {
      throw invalid("params must be an object");
    }
    if (method.equals("initialize")) {
      return introduction()
          .put("protocolVersion", Revisions.negotiate(text(params, "protocolVersion")))
          .set("serverInfo", identity());
    }
    boolean selfContained = Revisions.isSelfContained(exchange, method, params);
    ObjectNode result =
        switch (method) {
          case "ping" -> selfContained ? null : object();
          case "server/discover" ->
              selfContained ? introduction().set("supportedVersions", Revisions.all()) : null;
          case "tools/list" -> list("tools", Tools.describe());
          case "tools/call" -> callTool(text(params, "name"), params.path("arguments"));
          case "resources/list" -> list("resources", List.of(Guide.describe()));
          case "resources/templates/list" -> list("resourceTemplates", List.of());
          case "resources/read" -> readResource(text(params, "uri"), selfContained);
          default -> null;
        };
    if (result == null) {
      throw new RpcError(
          selfContained ? 404 : 200,
          RpcError.NO_METHOD,
          "there is no method " + Quoting.quote(method));
    }
    if (selfContained) {
      result
          .put("resultType", "complete")
          .putObject("_meta")
          .set("io.modelcontextprotocol/serverInfo", identity());
      if (!method.equals("tools/call")) {
        result.put("ttlMs", CACHE_MILLIS).put("cacheScope", "private");
      }
    }
    return result;
  }

  private ObjectNode callTool(String name, JsonNode arguments) throws IOException {
    Tool tool = Tools.named(name);
    if (!arguments.isObject() && !arguments.isMissingNode() && !arguments.isNull()) {
      throw invalid("arguments must be an object");
    }
    Answer answer = new Answer();
    ObjectNode result = object();
    ObjectNode content = result.putArray("content").addObject().put("type", "text");
    try {
      Inputs inputs = new Inputs(tool, arguments);
      // The URL's arguments hold a proxy's restrictions, and the query is for listings and the log.
      Parameters parameters =
          new Parameters(
              exchange.urlArguments().with("query", inputs.summary()), Parameters.currentTime());
      selection
          .searches()
          .serve(
              exchange,
              parameters,
              search -> {
                tool.work().accept(new Call(search, inputs, answer, selection::snapshot, sql));
                answer.noteOmission(search.markIfPartial());
              });
      content.put("text", answer.toJson());
      return result.put("isError", false);
    } catch (HttpError e) {
      if (e.status() == 500) {
        System.getLogger(Methods.class.getName())
            .log(Level.ERROR, "a request to /mcp failed: " + e.getMessage());
      }
      content.put("text", Advice.on(e));
      return result.put("isError", true);
    }
  }

  private static ObjectNode readResource(String uri, boolean selfContained) throws IOException {
    if (!uri.equals(Guide.URI)) {
      throw new RpcError(
              200,
              selfContained ? RpcError.INVALID_PARAMS : RpcError.NO_RESOURCE,
              "the only resource is " + Guide.URI)
          .withData(object().put("uri", uri));
    }
    return list("contents", List.of(Guide.read()));
  }

  private static ObjectNode introduction() {
    ObjectNode result = object().put("instructions", INSTRUCTIONS);
    result.putObject("capabilities").set("tools", object()).set("resources", object());
    return result;
  }

  private static ObjectNode identity() {
    return object()
        .put("name", "cordwood")
        .put("title", "Cordwood")
        .put("version", Version.number());
  }

  private static ObjectNode list(String name, List<? extends JsonNode> items) {
    ObjectNode result = object();
    result.putArray(name).addAll(items);
    return result;
  }

  private static String text(JsonNode params, String name) {
    if (!params.path(name).isString()) {
      throw invalid("params needs " + name + ", as a string");
    }
    return params.path(name).stringValue();
  }

  private static RpcError invalid(String reason) {
    return new RpcError(200, RpcError.INVALID_PARAMS, reason);
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
