package dev.cordwood.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The JDK's WebSocket client, which keeps what it gets. */
public final class WebSocketClient implements WebSocket.Listener, AutoCloseable {
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  public final Semaphore pings = new Semaphore(0);
  public final CompletableFuture<String> pong = new CompletableFuture<>();

  private final CompletableFuture<String> closed = new CompletableFuture<>();
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final StringBuilder parts = new StringBuilder();
  private WebSocket socket;

  private WebSocketClient() {}

  public static WebSocketClient open(TestClient server, String pathAndQuery, String... headers) {
    return stalled(server, pathAndQuery, headers).resume();
  }

  /** One that reads nothing until {@link #resume}. */
  public static WebSocketClient stalled(TestClient server, String pathAndQuery, String... headers) {
    return stalled(CLIENT, "ws://127.0.0.1:" + server.port() + pathAndQuery, headers);
  }

  public static WebSocketClient stalled(HttpClient http, String url, String... headers) {
    WebSocket.Builder builder = http.newWebSocketBuilder();
    for (int i = 0; i < headers.length; i += 2) {
      builder.header(headers[i], headers[i + 1]);
    }
    WebSocketClient client = new WebSocketClient();
    client.socket = builder.buildAsync(URI.create(url), client).join();
    return client;
  }

  /** The status with which the handshake is answered. */
  public static int status(TestClient server, String pathAndQuery, String... headers) {
    try (WebSocketClient _ = open(server, pathAndQuery, headers)) {
      return 101;
    } catch (CompletionException e) {
      return ((WebSocketHandshakeException) e.getCause()).getResponse().statusCode();
    }
  }

  public WebSocketClient resume() {
    socket.request(Long.MAX_VALUE);
    return this;
  }

  public WebSocket socket() {
    return socket;
  }

  public String next() throws InterruptedException {
    return requireNonNull(messages.poll(1, TimeUnit.MINUTES), () -> "no message came: " + closed);
  }

  /** Waits for the server's close frame, and gives its code and reason. */
  public String closing() {
    return closed.orTimeout(1, TimeUnit.MINUTES).join();
  }

  @Override
  public void onOpen(WebSocket opened) {}

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
    parts.append(text);
    if (last) {
      messages.add(parts.toString());
      parts.setLength(0);
    }
    return null;
  }

  @Override
  public CompletionStage<?> onPing(WebSocket from, ByteBuffer payload) {
    pings.release();
    return null;
  }

  @Override
  public CompletionStage<?> onPong(WebSocket from, ByteBuffer payload) {
    pong.complete(UTF_8.decode(payload).toString());
    return null;
  }

  @Override
  public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
    closed.complete((code + " " + reason).strip());
    return null;
  }

  @Override
  public void onError(WebSocket from, Throwable error) {
    closed.completeExceptionally(error);
  }

  @Override
  public void close() {
    socket.abort();
  }
}
