package dev.cordwood.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.Utf8;
import io.helidon.common.buffers.BufferData;
import io.helidon.common.buffers.DataReader;
import io.helidon.webserver.http.ServerResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A reply that is a series of text messages, for one thread at a time.
 *
 * <p>Nothing leaves until {@link #open} or the first message. So far, headers may be set and an
 * exception gives an ordinary error; afterwards it closes the socket with 1011 and its message. A
 * handler that returns closes it with 1000, or with 1001 if the server is stopping.
 *
 * <p>Helidon's own WebSockets take a connection before any route sees it, and so would pass by the
 * gate.
 */
public final class WebSocket {
  private static final int NORMAL = 1000;
  private static final int GOING_AWAY = 1001;
  private static final int FAILED = 1011;

  private static final Duration PING_INTERVAL = Duration.ofSeconds(1);

  /** How long a client has to take the close frame and answer it. */
  private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(2);

  private final ServerResponse response;
  private final Connection connection;
  private final String acceptance;
  private final Signal disconnect;
  private final Thread listener = Thread.ofVirtual().unstarted(this::listen);
  private final Thread pinger = Thread.ofVirtual().unstarted(this::ping);
  private final Thread cutter = Thread.ofVirtual().unstarted(this::cutLater);
  private final ReentrantLock writing = new ReentrantLock();
  private final AtomicBoolean closing = new AtomicBoolean();
  private volatile boolean started;

  WebSocket(ServerResponse response, Connection connection, String acceptance, Signal disconnect) {
    this.response = response;
    this.connection = connection;
    this.acceptance = acceptance;
    this.disconnect = disconnect;
  }

  /** Upgrades the connection, unless that has been done. */
  public void open() throws IOException {
    if (!started) {
      started = true;
      write(WebSocketHandshake.reply(response, acceptance));
      connection.watch(disconnect::fire);
      listener.start();
      pinger.start();
    }
  }

  /**
   * Sends a message. Malformed UTF-8, over which a client would hang up, becomes U+FFFD. It waits
   * for a reader that has stalled, and throws {@link ClientGoneException} if the reader has left or
   * {@link Exchange#abort} was called.
   */
  public void send(byte[] text) throws IOException {
    open();
    byte[] sound =
        Utf8.isValid(text, 0, text.length) ? text : new String(text, UTF_8).getBytes(UTF_8);
    if (!writeUnlessClosing(WebSocketFrames.frame(WebSocketFrames.TEXT, sound))) {
      throw new ClientGoneException("the client has closed the WebSocket", null);
    }
  }

  /** Whether the connection has been upgraded. */
  public boolean isStarted() {
    return started;
  }

  void fail(String reason) throws IOException {
    close(FAILED, reason);
  }

  void finish(boolean stopping) throws IOException {
    open();
    close(stopping ? GOING_AWAY : NORMAL, stopping ? "the server is stopping" : "");
  }

  /** Hangs up, once the client has answered a close frame: sooner, it might never see that. */
  void release() {
    if (!started) {
      return;
    }
    try {
      if (closing.get()) {
        listener.join();
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } finally {
      connection.cut();
      pinger.interrupt();
      cutter.interrupt();
    }
  }

  private void close(int code, String reason) throws IOException {
    if (closing.compareAndSet(false, true)) {
      cutter.start();
      write(WebSocketFrames.close(code, reason));
    }
  }

  private void listen() {
    try {
      try {
        close(awaitClose(), "");
      } catch (WebSocketFrames.Violation e) {
        close(e.closeCode, String.valueOf(e.getMessage()));
        disconnect.fire();
        dropInput();
      }
    } catch (IOException | RuntimeException _) {
      // The client has left, or the connection was cut.
    } finally {
      disconnect.fire();
    }
  }

  /** Answers pings until the client closes, and returns its code. */
  private int awaitClose() throws IOException, WebSocketFrames.Violation {
    WebSocketFrames frames = new WebSocketFrames(connection.dataReader());
    while (true) {
      WebSocketFrames.Control control = frames.nextControl();
      if (control.opcode() == WebSocketFrames.CLOSE) {
        return WebSocketFrames.closeCode(control.payload(), NORMAL);
      }
      if (control.opcode() == WebSocketFrames.PING) {
        var _ = writeUnlessClosing(WebSocketFrames.frame(WebSocketFrames.PONG, control.payload()));
      }
    }
  }

  /** Closing on unread bytes would reset the connection. This ends when either side hangs up. */
  private void dropInput() {
    DataReader reader = connection.dataReader();
    while (true) {
      reader.ensureAvailable();
      reader.skip(reader.available());
    }
  }

  /** Proxies close connections that are silent. */
  private void ping() {
    try {
      do {
        Thread.sleep(PING_INTERVAL);
      } while (writeUnlessClosing(WebSocketFrames.frame(WebSocketFrames.PING, new byte[0])));
    } catch (IOException _) {
      disconnect.fire();
    } catch (InterruptedException _) {
      // The reply has ended.
    }
  }

  private void cutLater() {
    try {
      Thread.sleep(CLOSE_PATIENCE);
      connection.cut();
    } catch (InterruptedException _) {
      // The reply has ended.
    }
  }

  private boolean writeUnlessClosing(byte[] frame) throws IOException {
    writing.lock();
    try {
      if (closing.get()) {
        return false;
      }
      write(frame);
      return true;
    } finally {
      writing.unlock();
    }
  }

  private void write(byte[] bytes) throws IOException {
    writing.lock();
    try {
      for (int sent = 0; sent < bytes.length; sent += Connection.LARGEST_TRANSFER) {
        int count = Math.min(bytes.length - sent, Connection.LARGEST_TRANSFER);
        BufferData piece = BufferData.create(bytes, sent, count);
        connection.write(() -> connection.dataWriter().writeNow(piece));
      }
    } finally {
      writing.unlock();
    }
  }
}
