package dev.cordwood.server.mcp.stdio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Posts each line of input, and writes each answer as a line. Requests do not wait for each other.
 */
final class Bridge {
  private static final int SERVER_ERROR = -32000;
  private static final int PARSE_ERROR = -32700;

  private final Remote remote;
  private final PrintStream out;
  private final PrintStream err;
  private final Map<JsonNode, Future<?>> pending = new ConcurrentHashMap<>();
  private volatile String agreedVersion = "";

  Bridge(Remote remote, PrintStream out, PrintStream err) {
    this.remote = remote;
    this.out = out;
    this.err = err;
  }

  /** Returns once the input has ended and all of it is answered. */
  void carry(InputStream input) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(input, UTF_8));
    try (ExecutorService waiters = Executors.newVirtualThreadPerTaskExecutor()) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (!line.isBlank()) {
          send(line, waiters);
        }
      }
    }
  }

  private void send(String line, ExecutorService waiters) {
    JsonNode message = parse(line);
    if (message.isMissingNode()) {
      write(error(NullNode.instance, PARSE_ERROR, "the line is not JSON"));
    } else if (message.path("method").stringValue("").equals("notifications/cancelled")) {
      Future<?> request = pending.remove(message.path("params").path("requestId"));
      if (request != null) {
        request.cancel(true);
      }
    } else {
      Future<HttpResponse<String>> reply = remote.post(line, headersOf(message));
      if (message.has("id")) {
        pending.put(message.path("id"), reply);
      }
      waiters.execute(() -> await(message, reply));
    }
  }

  private void await(JsonNode message, Future<HttpResponse<String>> reply) {
    JsonNode answer;
    try {
      answer = answerIn(reply.get(), message);
    } catch (CancellationException | InterruptedException _) {
      return;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof CancellationException) {
        return;
      }
      answer = failure(message, remote.explain(Objects.requireNonNullElse(e.getCause(), e)));
    }
    pending.remove(message.path("id"), reply);
    if (!answer.isMissingNode()) {
      write(answer);
    }
  }

  private JsonNode answerIn(HttpResponse<String> reply, JsonNode message) {
    if (reply.statusCode() == 202) {
      return MissingNode.getInstance();
    }
    JsonNode answer = parse(reply.body());
    if (!(answer.isArray() ? answer.path(0) : answer).has("jsonrpc")) {
      return failure(message, remote.explain(reply));
    }
    if (message.path("method").stringValue("").equals("initialize")) {
      agreedVersion = answer.path("result").path("protocolVersion").stringValue("");
    }
    return answer;
  }

  /** An error for each request in the message, and a line for whoever reads the client's log. */
  private JsonNode failure(JsonNode message, String reason) {
    err.println("cordwood: " + reason);
    ArrayNode errors = JsonNodeFactory.instance.arrayNode();
    for (JsonNode each : message.isArray() ? message.values() : List.of(message)) {
      if (each.has("id") && each.has("method")) {
        errors.add(error(each.path("id"), SERVER_ERROR, reason));
      }
    }
    return (message.isArray() && !errors.isEmpty()) ? errors : errors.path(0);
  }

  /** What HTTP repeats from a message. */
  private Map<String, String> headersOf(JsonNode message) {
    JsonNode params = message.path("params");
    Map<String, String> headers = new HashMap<>();
    headers.put(
        "MCP-Protocol-Version",
        params
            .path("_meta")
            .path("io.modelcontextprotocol/protocolVersion")
            .stringValue(agreedVersion));
    headers.put("Mcp-Method", message.path("method").stringValue(""));
    headers.put("Mcp-Name", params.path("name").stringValue(params.path("uri").stringValue("")));
    headers.values().removeIf(String::isEmpty);
    headers.replaceAll(
        (_, value) ->
            value.matches("[!-~]+")
                ? value
                : "=?base64?" + Base64.getEncoder().encodeToString(value.getBytes(UTF_8)) + "?=");
    return headers;
  }

  private synchronized void write(JsonNode message) {
    out.writeBytes(JsonMapper.shared().writeValueAsBytes(message));
    out.write('\n');
    out.flush();
  }

  private static JsonNode error(JsonNode id, int code, String reason) {
    ObjectNode response = JsonNodeFactory.instance.objectNode().put("jsonrpc", "2.0").set("id", id);
    response.putObject("error").put("code", code).put("message", reason);
    return response;
  }

  private static JsonNode parse(String text) {
    try {
      return JsonMapper.shared().readTree(text);
    } catch (JacksonException _) {
      return MissingNode.getInstance();
    }
  }
}
