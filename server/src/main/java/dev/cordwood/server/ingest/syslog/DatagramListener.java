package dev.cordwood.server.ingest.syslog;

import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowSinks;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

/**
 * Takes datagrams. The kernel's buffer is small, so one thread only receives, and a queue bridges
 * the time of a write.
 */
final class DatagramListener extends Listener {
  private static final int QUEUE_BYTES = 16 << 20;
  private static final int BYTES_PER_QUEUED = 128;
  private static final Refusal TOO_FAST =
      new Refusal(
          Refusal.Reason.UNAVAILABLE, "datagrams arrive faster than they are stored; use TCP");

  private final InetSocketAddress address;
  private final DatagramChannel channel = DatagramChannel.open();
  private final Semaphore room = new Semaphore(QUEUE_BYTES);
  private final RowSinks sinks;

  DatagramListener(ListenerSettings settings, InetSocketAddress address, RowSinks sinks)
      throws IOException {
    super(settings, sinks);
    this.address = address;
    this.sinks = sinks;
  }

  @Override
  void start() throws IOException {
    channel.setOption(StandardSocketOptions.SO_RCVBUF, QUEUE_BYTES / 4).bind(address);
    // A virtual thread would wait its turn behind busy requests, while the kernel's buffer fills.
    Thread receiver = Thread.ofPlatform().name("syslog-udp").daemon().start(this::receiveAll);
    threads.execute(() -> watch(receiver));
  }

  /** Counts the kernel's drops for as long as the receiver runs. */
  private void watch(Thread receiver) {
    KernelDrops drops = new KernelDrops(address.getPort());
    try {
      while (!receiver.join(Duration.ofSeconds(1))) {
        drop(drops.takeNew());
      }
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private void drop(long datagrams) {
    if (datagrams > 0) {
      sinks.dropped("syslog to " + settings.address(), TOO_FAST, datagrams);
    }
  }

  private void receiveAll() {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
    SyslogReader reader = newReader();
    try (ExecutorService queue = Executors.newSingleThreadExecutor(Thread.ofVirtual().factory())) {
      while (channel.isOpen()) {
        try {
          SocketAddress sender = channel.receive(buffer.clear());
          noteRead();
          byte[] datagram = new byte[buffer.flip().remaining()];
          buffer.get(datagram);
          if (room.tryAcquire(datagram.length + BYTES_PER_QUEUED)) {
            queue.execute(() -> read(reader, datagram, sender));
          } else {
            drop(1);
          }
        } catch (IOException e) {
          if (channel.isOpen()) {
            log.warn("receive", () -> "cannot receive syslog on " + settings.address() + ": " + e);
          }
        }
      }
    }
  }

  private void read(SyslogReader reader, byte[] datagram, SocketAddress sender) {
    room.release(datagram.length + BYTES_PER_QUEUED);
    reader.readDatagram(datagram, sender);
  }

  @Override
  void closeSockets() throws IOException {
    channel.close();
  }
}
