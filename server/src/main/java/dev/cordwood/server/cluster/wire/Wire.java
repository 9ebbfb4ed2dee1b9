package dev.cordwood.server.cluster.wire;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import java.io.IOException;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * The routes of a storage node, and the JSON that they take and give. A reader ignores members that
 * it does not know, so the version changes only when an old reader would go wrong.
 */
public final class Wire {
  /** Every request carries it as the argument {@code protocol}. */
  public static final String VERSION = "1";

  public static final String STATUS = "/internal/storage/status";
  public static final String DISKS = "/internal/storage/disks";
  public static final String INSERT = "/internal/insert";
  public static final String QUERY = "/internal/select/query";
  public static final String TAIL = "/internal/select/tail";
  public static final String TENANTS = "/internal/select/tenant_ids";
  public static final String VIEWS = "/internal/select/views";
  public static final String RUN_DELETE = "/internal/delete/run_task";
  public static final String STOP_DELETE = "/internal/delete/stop_task";
  public static final String DELETES = "/internal/delete/active_tasks";

  private static final int MOST_REQUEST_BYTES = 64 << 20;

  private Wire() {}

  /** Databind takes a while to load, which a server that is in no cluster is spared. */
  private static final class Json {
    static final JsonMapper MAPPER =
        JsonMapper.builder().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES).build();
  }

  public static byte[] json(Object message) {
    return Json.MAPPER.writeValueAsBytes(message);
  }

  /** Throws an IOException if the bytes are no such message. */
  public static <T> T read(byte[] json, Class<T> type) throws IOException {
    try {
      T message = Json.MAPPER.readValue(json, type);
      if (message == null) {
        throw new IOException("the message is empty");
      }
      return message;
    } catch (JacksonException e) {
      throw new IOException("the message is not Cordwood's: " + e.getOriginalMessage(), e);
    }
  }

  /** The message in a gateway's request. */
  public static <T> T read(Exchange exchange, Class<T> type) throws IOException {
    checkVersion(exchange);
    byte[] body = exchange.body().readNBytes(MOST_REQUEST_BYTES + 1);
    if (body.length > MOST_REQUEST_BYTES) {
      throw new HttpError(413, "the request is larger than " + MOST_REQUEST_BYTES + " bytes");
    }
    try {
      return read(body, type);
    } catch (IOException e) {
      throw new HttpError(400, String.valueOf(e.getMessage()));
    }
  }

  public static void reply(Exchange exchange, Object message) throws IOException {
    exchange.reply(Exchange.JSON, json(message));
  }

  public static void checkVersion(Exchange exchange) {
    String version = exchange.urlArguments().get("protocol");
    if (version.isEmpty()) {
      throw new HttpError(
          400,
          exchange.path()
              + " is for Cordwood's gateways; VictoriaLogs's own protocol is not spoken");
    } else if (!version.equals(VERSION)) {
      throw new HttpError(
          400,
          "this node speaks protocol %s, not %s; upgrade storage nodes before gateways"
              .formatted(VERSION, Quoting.quote(version)));
    }
  }
}
