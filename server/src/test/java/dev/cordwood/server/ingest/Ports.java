package dev.cordwood.server.ingest;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports for listeners whose flags need a number. */
public final class Ports {
  private Ports() {}

  /** A port on loopback that is free for TCP and for UDP. */
  public static int free() {
    while (true) {
      try (ServerSocket tcp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
          DatagramSocket udp = new DatagramSocket(tcp.getLocalPort(), tcp.getInetAddress())) {
        return udp.getLocalPort();
      } catch (BindException _) {
        // Only its UDP twin is taken; the next may be free.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
