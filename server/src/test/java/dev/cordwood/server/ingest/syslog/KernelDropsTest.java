package dev.cordwood.server.ingest.syslog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.server.TestClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class KernelDropsTest {
  @Test
  @EnabledOnOs(OS.LINUX)
  void everyDatagramIsEitherReceivedOrCountedOnce() throws IOException {
    try (DatagramChannel socket = DatagramChannel.open()) {
      socket.setOption(StandardSocketOptions.SO_RCVBUF, 4096);
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      for (int i = 0; i < 100; i++) {
        socket.send(ByteBuffer.allocate(1000), socket.getLocalAddress());
      }
      socket.configureBlocking(false);
      KernelDrops drops = new KernelDrops(socket.socket().getLocalPort());
      AtomicLong accounted = new AtomicLong();
      TestClient.await(
          "all are accounted for",
          () -> accounted.addAndGet(receive(socket) + drops.takeNew()) >= 100);
      assertThat(accounted.get() + receive(socket) + drops.takeNew()).isEqualTo(100);
    }
  }

  private static int receive(DatagramChannel socket) {
    try {
      return socket.receive(ByteBuffer.allocate(1000)) == null ? 0 : 1;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
