package dev.cordwood.server.http;

import static java.util.Objects.requireNonNull;

import io.helidon.common.buffers.BufferData;
import io.helidon.common.buffers.DataReader;
import io.helidon.common.socket.SocketWriterException;
import io.helidon.http.WritableHeaders;
import io.helidon.webserver.CloseConnectionException;
import io.helidon.webserver.ConnectionContext;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Helidon's view of one socket, with a reader that can read ahead. Only a pending read shows that a
 * client has left while its request is still being worked on.
 */
final class Connection extends SocketView {
  /** The JDK keeps a native buffer as large as the largest read or write. */
  static final int LARGEST_TRANSFER = 256 << 10;

  private static final int SMALLEST_DIRECT_READ = 8 << 10;
  private static final ThreadLocal<Connection> CURRENT = new ThreadLocal<>();

  private final DataReader reader = DataReader.create(this::nextBytes);
  private final long openedAt = System.nanoTime();
  private volatile long idleSince = openedAt;
  private volatile @Nullable RequestBody body;
  private boolean awaitsRequestLine = true;
  private boolean old;
  private @Nullable Thread writer;
  private boolean wasCut;
  private volatile boolean gone;
  private volatile @Nullable CompletableFuture<byte @Nullable []> readAhead;
  private volatile @Nullable Runnable onGone;

  interface Write {
    void run() throws IOException;
  }

  /** Must be called on the thread that goes on to serve the socket's requests. */
  Connection(ConnectionContext socket) {
    super(socket);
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
    if (gone) {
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

  void beginRequest(WritableHeaders<?> headers) {
    body = new RequestBody(this, headers);
  }

  RequestBody body() {
    return requireNonNull(body);
  }

  /** Whether the client speaks HTTP/1.0, which has no chunks. */
  boolean isOld() {
    return old;
  }

  /** Called once the reply has left. */
  void endRequest(boolean last) {
    RequestBody unread = body();
    idleSince = System.nanoTime();
    body = null;
    // Closing on unread bytes would reset the connection, and the client might miss the reply.
    try {
      if (unread.canSkip() && !unread.isEnded()) {
        unread.transferTo(OutputStream.nullOutputStream());
      }
    } catch (IOException | HttpError e) {
      throw new CloseConnectionException("the body is cut off", e);
    }
    if (last || !unread.isEnded()) {
      throw new CloseConnectionException("that was the last request");
    }
    awaitsRequestLine = reader.available() == 0;
  }

  /** Zero while a request is being answered. */
  Duration idleTime() {
    return body != null ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - idleSince);
  }

  /** An age of zero is never reached. */
  boolean isOlderThan(Duration age) {
    return !age.isZero() && System.nanoTime() - openedAt > age.toNanos();
  }

  /** Runs a write. A TLS socket cannot be closed during one, so {@link #cut} interrupts it. */
  void write(Write write) throws IOException {
    synchronized (this) {
      if (wasCut) {
        throw new ClientGoneException("the connection was cut", null);
      }
      writer = Thread.currentThread();
    }
    try {
      write.run();
    } catch (CloseConnectionException | UncheckedIOException | SocketWriterException e) {
      throw new ClientGoneException("the client has left", e);
    } finally {
      synchronized (this) {
        writer = null;
        if (wasCut) {
          var _ = Thread.interrupted();
        }
      }
    }
  }

  /** Closes the socket from any thread, which also ends a blocked read or write. */
  void cut() {
    leave();
    synchronized (this) {
      wasCut = true;
      if (writer != null) {
        writer.interrupt();
      }
    }
    Thread.startVirtualThread(
        () -> {
          try {
            serverSocket().close();
          } catch (UncheckedIOException _) {
            // It was closed already.
          }
        });
  }

  /**
   * Reads at least one byte. Unless some have been read ahead, they come straight from the socket.
   */
  @SuppressWarnings("removal") // The socket has no other way to fill an array.
  int readInto(byte[] bytes, int from, int length) {
    if (reader.available() > 0 || readAhead != null || length < SMALLEST_DIRECT_READ) {
      reader.ensureAvailable();
      int count = Math.min(length, reader.available());
      return reader.readBuffer(count).read(bytes, from, count);
    }
    int room = Math.min(length, LARGEST_TRANSFER);
    int count = -1;
    try {
      count = serverSocket().read(BufferData.create(bytes, 0, from + room).trim(room));
    } finally {
      if (count < 0) {
        leave();
      }
    }
    if (count < 0) {
      throw new CloseConnectionException("the client has left");
    }
    return count;
  }

  private byte @Nullable [] nextBytes() {
    if (!awaitsRequestLine) {
      return nextPiece();
    }
    awaitsRequestLine = false;
    RequestLine line = RequestLine.read(this::nextPiece);
    old = line != null && line.old();
    return line == null ? null : line.bytes();
  }

  private byte @Nullable [] nextPiece() {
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
      bytes = serverSocket().get();
    } catch (RuntimeException _) {
      bytes = null;
    }
    if (bytes == null) {
      leave();
    }
    return bytes;
  }

  private void leave() {
    gone = true;
    Runnable action = onGone;
    if (action != null) {
      action.run();
    }
  }

  @Override
  public DataReader dataReader() {
    return reader;
  }
}
