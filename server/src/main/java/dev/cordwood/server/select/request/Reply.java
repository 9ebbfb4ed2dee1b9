package dev.cordwood.server.select.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cordwood.query.exec.Receiver;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.ReplyStream;
import dev.cordwood.server.http.WebSocket;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.json.JsonMapper;

/** A query's reply, which knows how long its reader keeps it waiting. Writes throw unchecked. */
public final class Reply implements Receiver<byte[]> {
  private static final long NOT_WAITING = Long.MIN_VALUE;

  private final Exchange exchange;
  private final long opened = System.nanoTime();
  private @Nullable ReplyStream body;
  private @Nullable WebSocket webSocket;

  // Written by the request's own thread alone.
  private volatile long waitingSince = NOT_WAITING;
  private volatile long waitedNanos;

  Reply(Exchange exchange) {
    this.exchange = exchange;
  }

  /** Nothing leaves until enough is written, or until {@link #idle}. */
  public void open(String contentType) {
    open(contentType, true);
  }

  public void open(String contentType, boolean compress) {
    body = exchange.stream(contentType, compress);
    webSocket = null;
  }

  /** The same for a WebSocket, in which each array that is accepted is a text message. */
  public void openWebSocket() {
    webSocket = exchange.webSocket();
  }

  @Override
  public void accept(byte[] bytes) {
    WebSocket socket = webSocket;
    send(socket != null ? () -> socket.send(bytes) : () -> body().write(bytes));
  }

  /** Sends the headers and all that was written. */
  @Override
  public void idle() {
    send(webSocket != null ? webSocket::open : body()::flush);
  }

  /** Writes a whole JSON document. */
  public void json(Consumer<JsonGenerator> document) {
    open(Exchange.JSON);
    OutputStream out =
        new OutputStream() {
          @Override
          public void write(int value) {
            send(() -> body().write(value));
          }

          @Override
          public void write(byte[] bytes, int from, int length) {
            send(() -> body().write(bytes, from, length));
          }
        };
    // A failure must not close the generator, which would complete the document.
    JsonGenerator json = JsonMapper.shared().createGenerator(out);
    document.accept(json);
    json.close();
  }

  boolean isStarted() {
    return exchange.isStarted();
  }

  /** Ends a body with why it will be cut off. A WebSocket's close frame says that instead. */
  void explainCut(String reason) {
    if (webSocket == null) {
      accept(("the reply is incomplete: " + reason + "\n").getBytes(UTF_8));
      idle();
    }
  }

  void setHeader(String name, String value) {
    if (!isStarted()) {
      exchange.setHeader(name, value);
    }
  }

  void stampDuration() {
    if (!isStarted()) {
      long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - opened);
      exchange.setHeader("VL-Request-Duration-Seconds", BigDecimal.valueOf(millis, 3).toString());
    }
  }

  /** How long the present write has waited; zero between writes. */
  long stalledNanos() {
    long since = waitingSince;
    return since == NOT_WAITING ? 0 : Math.max(1, System.nanoTime() - since);
  }

  /** How long all writes have waited. */
  long waitedNanos() {
    return waitedNanos + stalledNanos();
  }

  private void send(Write write) {
    stampDuration();
    long since = System.nanoTime();
    long before = waitedNanos;
    waitingSince = since;
    try {
      write.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      waitingSince = NOT_WAITING;
      waitedNanos = before + (System.nanoTime() - since);
    }
  }

  private ReplyStream body() {
    return requireNonNull(body);
  }

  private interface Write {
    void run() throws IOException;
  }
}
