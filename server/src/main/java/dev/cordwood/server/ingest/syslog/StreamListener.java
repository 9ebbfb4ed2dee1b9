package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.tls.ServerTls;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Takes connections over TCP, with or without TLS, or on a Unix socket. */
final class StreamListener extends Listener {
  private static final int BACKLOG = 1024;

  private final SocketAddress address;
  private final @Nullable ServerTls tls;
  private final ServerSocketChannel server;
  private final Set<SocketChannel> connections = ConcurrentHashMap.newKeySet();

  StreamListener(
      ListenerSettings settings, SocketAddress address, @Nullable ServerTls tls, RowSinks sinks)
      throws IOException {
    super(settings, sinks);
    this.address = address;
    this.tls = tls;
    this.server =
        address instanceof UnixDomainSocketAddress
            ? ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            : ServerSocketChannel.open();
  }

  @Override
  void start() throws IOException {
    if (address instanceof UnixDomainSocketAddress socket) {
      removeIfStale(socket);
    }
    server.bind(address, BACKLOG);
    threads.execute(this::acceptAll);
  }

  /** A crash leaves the socket's file behind, with nobody listening. */
  private static void removeIfStale(UnixDomainSocketAddress socket) throws IOException {
    if (Files.exists(socket.getPath())
        && Files.readAttributes(socket.getPath(), BasicFileAttributes.class).isOther()) {
      try {
        SocketChannel.open(socket).close();
      } catch (ConnectException _) {
        Files.delete(socket.getPath());
      }
    }
  }

  private void acceptAll() {
    while (!isStopping()) {
      try {
        SocketChannel connection = server.accept();
        connections.add(connection);
        if (isStopping()) {
          connection.close();
        } else {
          threads.execute(() -> serve(connection));
        }
      } catch (IOException | RuntimeException e) {
        warn("accept", e);
        // Most likely the process is out of file descriptors for a while.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(isStopping() ? 0 : 100));
      }
    }
  }

  private void serve(SocketChannel connection) {
    try (connection) {
      newReader()
          .readConnection(
              new UntilBroken(open(connection)),
              connection.getRemoteAddress(),
              () -> cut(connection));
    } catch (IOException e) {
      warn("serve", e);
    } finally {
      connections.remove(connection);
    }
  }

  private void cut(SocketChannel connection) {
    try {
      connection.close();
    } catch (IOException e) {
      warn("close", e);
    }
  }

  private InputStream open(SocketChannel connection) throws IOException {
    if (!(address instanceof UnixDomainSocketAddress)) {
      connection.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
    }
    if (tls == null) {
      return Channels.newInputStream(connection);
    }
    SSLSocket secure =
        (SSLSocket) tls.context().getSocketFactory().createSocket(connection.socket(), null, true);
    secure.setSSLParameters(tls.parameters());
    return secure.getInputStream();
  }

  private void warn(String action, Exception failure) {
    if (!isStopping()) {
      log.warn(
          action,
          () ->
              "cannot %s a syslog connection to %s: %s"
                  .formatted(action, settings.address(), failure));
    }
  }

  @Override
  void closeSockets() throws IOException {
    boolean bound = server.getLocalAddress() != null;
    server.close();
    connections.forEach(this::cut);
    if (bound && address instanceof UnixDomainSocketAddress socket) {
      Files.deleteIfExists(socket.getPath());
    }
  }

  /** Ends where the connection breaks, so that a message that was cut off is still kept. */
  private final class UntilBroken extends FilterInputStream {
    UntilBroken(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int from, int length) {
      try {
        int count = in.read(bytes, from, length);
        noteRead();
        return count;
      } catch (IOException e) {
        warn("read", e);
        return -1;
      }
    }

    @Override
    public void close() {
      try {
        in.close();
      } catch (IOException e) {
        warn("close", e);
      }
    }
  }
}
