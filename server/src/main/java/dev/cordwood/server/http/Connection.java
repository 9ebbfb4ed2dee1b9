package dev.cordwood.server.http;

import io.helidon.common.buffers.DataReader;
import io.helidon.common.buffers.DataWriter;
import io.helidon.common.socket.HelidonSocket;
import io.helidon.common.socket.PeerInfo;
import io.helidon.webserver.CloseConnectionException;
import io.helidon.webserver.ConnectionContext;
import io.helidon.webserver.ListenerContext;
import io.helidon.webserver.ProxyProtocolData;
import io.helidon.webserver.Router;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Helidon's view of one socket, with a reader that can read ahead. Only a pending read shows that a
 * client has left while its request is still being worked on.
 */
final class Connection implements ConnectionContext {
  private static final ThreadLocal<Connection> CURRENT = new ThreadLocal<>();

  private final ConnectionContext socket;
  private final DataReader reader = DataReader.create(this::nextBytes);
  private final CompletableFuture<Boolean> gone = new CompletableFuture<>();
  private volatile @Nullable CompletableFuture<byte @Nullable []> readAhead;
  private volatile @Nullable Runnable onGone;

  /** Must be called on the thread that goes on to serve the socket's requests. */
  Connection(ConnectionContext socket) {
    this.socket = socket;
    CURRENT.set(this);
  }

  static Connection current() {
    return CURRENT.get();
  }

  /**
   * Runs {@code action}, at least once, if the client has left or leaves before {@link #unwatch}.
   */
  synchronized void watch(Runnable action) {
    onGone = action;
    if (gone.isDone()) {
      action.run();
    } else if (readAhead == null) {
      CompletableFuture<byte @Nullable []> pending = new CompletableFuture<>();
      readAhead = pending;
      Thread.startVirtualThread(() -> pending.complete(read()));
    }
  }

  void unwatch() {
    onGone = null;
  }

  /** Closes the socket from any thread, which also ends a blocked read or write. */
  void cut() {
    leave();
    try {
      socket.serverSocket().close();
    } catch (UncheckedIOException _) {
      // It was closed already.
    }
  }

  private byte @Nullable [] nextBytes() {
    CompletableFuture<byte @Nullable []> pending = readAhead;
    if (pending == null) {
      return read();
    }
    try {
      return pending.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new CloseConnectionException("closed while idle", e);
    } finally {
      readAhead = null;
    }
  }

  private byte @Nullable [] read() {
    byte[] bytes;
    try {
      bytes = socket.serverSocket().get();
    } catch (RuntimeException _) {
      bytes = null;
    }
    if (bytes == null) {
      leave();
    }
    return bytes;
  }

  private void leave() {
    gone.complete(true);
    Runnable action = onGone;
    if (action != null) {
      action.run();
    }
  }

  @Override
  public DataReader dataReader() {
    return reader;
  }

  @Override
  public DataWriter dataWriter() {
    return socket.dataWriter();
  }

  @Override
  public ListenerContext listenerContext() {
    return socket.listenerContext();
  }

  @Override
  public ExecutorService executor() {
    return socket.executor();
  }

  @Override
  public Router router() {
    return socket.router();
  }

  @Override
  public Optional<ProxyProtocolData> proxyProtocolData() {
    return socket.proxyProtocolData();
  }

  @Override
  public HelidonSocket serverSocket() {
    return socket.serverSocket();
  }

  @Override
  public PeerInfo remotePeer() {
    return socket.remotePeer();
  }

  @Override
  public PeerInfo localPeer() {
    return socket.localPeer();
  }

  @Override
  public boolean isSecure() {
    return socket.isSecure();
  }

  @Override
  public String socketId() {
    return socket.socketId();
  }

  @Override
  public String childSocketId() {
    return socket.childSocketId();
  }
}
