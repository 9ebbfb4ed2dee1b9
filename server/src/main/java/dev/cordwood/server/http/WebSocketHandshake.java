package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.helidon.common.buffers.BufferData;
import io.helidon.http.HeaderNames;
import io.helidon.webserver.http.ServerResponse;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The request and the reply that turn a connection into a WebSocket. */
final class WebSocketHandshake {
  private static final String VERSION = "13";
  private static final Pattern KEY = Pattern.compile("[A-Za-z0-9+/]{22}==");

  /** RFC 6455 has it hashed with the client's key. */
  private static final String SALT = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";

  private WebSocketHandshake() {}

  static boolean isAskedFor(Exchange exchange) {
    return hasToken(exchange, "Upgrade", "websocket");
  }

  /** Returns what the reply must say to accept the request, or throws an {@link HttpError}. */
  static String check(Exchange exchange, Connection connection) {
    if (!isAskedFor(exchange) || !hasToken(exchange, "Connection", "upgrade")) {
      throw new HttpError(
          400,
          exchange.path()
              + " is a WebSocket: the client, and any proxy, must send Upgrade: websocket and Connection: Upgrade");
    }
    if (!exchange.method().equals("GET") || connection.isOld() || !connection.body().isEnded()) {
      throw new HttpError(400, "a WebSocket begins with a GET in HTTP/1.1 that has no body");
    }
    if (!exchange.header("Sec-WebSocket-Version").equals(VERSION)) {
      exchange.setHeader("Sec-WebSocket-Version", VERSION);
      throw new HttpError(426, "Sec-WebSocket-Version must be " + VERSION);
    }
    String key = exchange.header("Sec-WebSocket-Key");
    if (!KEY.matcher(key).matches()) {
      throw new HttpError(400, "Sec-WebSocket-Key must be 16 bytes in Base64");
    }
    try {
      byte[] hash = MessageDigest.getInstance("SHA-1").digest((key + SALT).getBytes(US_ASCII));
      return Base64.getEncoder().encodeToString(hash);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-1", e);
    }
  }

  static byte[] reply(ServerResponse response, String acceptance) {
    response.header(HeaderNames.CONNECTION, "Upgrade");
    response.header(HeaderNames.UPGRADE, "websocket");
    response.header(HeaderNames.create("Sec-WebSocket-Accept"), acceptance);
    BufferData head = BufferData.growing(256);
    head.writeAscii("HTTP/1.1 101 Switching Protocols\r\n");
    response.headers().forEach(header -> header.writeHttp1Header(head));
    head.writeAscii("\r\n");
    return head.readBytes();
  }

  private static boolean hasToken(Exchange exchange, String header, String token) {
    return exchange.headers(header).stream()
        .flatMap(line -> Stream.of(line.split(",")))
        .anyMatch(each -> each.strip().equalsIgnoreCase(token));
  }
}
