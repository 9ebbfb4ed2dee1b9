package dev.cordwood.server.mcp;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Refuses one JSON-RPC message. */
final class RpcError extends RuntimeException {
  static final int PARSE = -32700;
  static final int INVALID_REQUEST = -32600;
  static final int NO_METHOD = -32601;
  static final int INVALID_PARAMS = -32602;
  static final int INTERNAL = -32603;
  static final int NO_RESOURCE = -32002;
  static final int HEADER_MISMATCH = -32020;
  static final int UNSUPPORTED_VERSION = -32022;

  private static final long serialVersionUID = 1;

  /** That of the HTTP reply, if the message came alone. */
  final int status;

  private final ObjectNode error = JsonNodeFactory.instance.objectNode();

  RpcError(int status, int code, String message) {
    super(message, null, false, false);
    this.status = status;
    error.put("code", code).put("message", message);
  }

  RpcError withData(JsonNode data) {
    error.set("data", data);
    return this;
  }

  JsonNode toJson() {
    return error;
  }
}
