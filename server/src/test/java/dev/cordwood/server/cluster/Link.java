package dev.cordwood.server.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cordwood.server.cluster.wire.Wire;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;

/** A TCP link to a node that can lose replies or go silent. */
public final class Link implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final IntSupplier target;

  /** The replies to so many more requests for this path are lost, with their connections. */
  public final AtomicInteger repliesToLose = new AtomicInteger();

  public volatile String path = Wire.INSERT;

  /** How much of such a reply gets through first. */
  public volatile long bytesBeforeLoss;

  /** While this is set, nothing gets through and nothing is closed. */
  volatile boolean silent;

  public Link(IntSupplier target) throws IOException {
    this.target = target;
    Thread.startVirtualThread(this::accept);
  }

  public String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        Socket client = listener.accept();
        sockets.add(client);
        Thread.startVirtualThread(() -> connect(client));
      } catch (IOException _) {
        // The link is closed.
      }
    }
  }

  private void connect(Socket client) {
    try (client;
        Socket node = new Socket(InetAddress.getLoopbackAddress(), target.getAsInt())) {
      AtomicLong allowed = new AtomicLong(Long.MAX_VALUE);
      Thread.startVirtualThread(() -> passReplies(node, client, allowed));
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = client.getInputStream().read(buffer)) > 0; ) {
        if (new String(buffer, 0, count, ISO_8859_1).startsWith("POST " + path)
            && repliesToLose.getAndDecrement() > 0) {
          allowed.set(bytesBeforeLoss);
        }
        if (!silent) {
          node.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException _) {
      // Either end has closed.
    }
  }

  private void passReplies(Socket node, Socket client, AtomicLong allowed) {
    try (client) {
      byte[] buffer = new byte[1 << 16];
      for (int count; (count = node.getInputStream().read(buffer)) > 0; ) {
        long left = allowed.getAndAdd(-count);
        if (!silent) {
          client.getOutputStream().write(buffer, 0, (int) Math.min(count, left));
        }
        if (left < count) {
          return;
        }
      }
    } catch (IOException _) {
      // Either end has closed.
    }
  }

  /** Like a host without power: new connections fail, and those that are open hear nothing. */
  void vanish() throws IOException {
    silent = true;
    listener.close();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
