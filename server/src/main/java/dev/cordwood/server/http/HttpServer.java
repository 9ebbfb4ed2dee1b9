package dev.cordwood.server.http;

import dev.cordwood.server.cli.Converters;
import io.helidon.webserver.WebServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;

/** The listening sockets. Requests wait until {@link #serve} gives them routes. */
public final class HttpServer implements AutoCloseable {
  private final HttpFlags flags;
  private final RunningRequests running = new RunningRequests();
  private final Dispatcher dispatcher = new Dispatcher(running);
  private final WebServer server;

  /** Takes the port. */
  public HttpServer(HttpFlags flags) throws IOException {
    this.flags = flags;
    InetSocketAddress address = Converters.listenAddress(flags.addresses.getFirst());
    server =
        WebServer.builder()
            .config(io.helidon.config.Config.empty())
            .address(address.getAddress())
            .port(address.getPort())
            .shutdownHook(false)
            .shutdownGracePeriod(Duration.ofMillis(50))
            .protocolsDiscoverServices(false)
            .featuresDiscoverServices(false)
            .addConnectionSelector(new Protocol())
            .connectionOptions(options -> options.tcpNoDelay(true))
            .writeBufferSize(0)
            .routing(routing -> routing.any(dispatcher))
            .build()
            .start();
    if (!server.isRunning()) {
      throw new IOException("cannot listen on " + flags.addresses.getFirst());
    }
  }

  public void serve(Routes routes) {
    dispatcher.serve(routes);
  }

  /** The port of the first address. */
  public int port() {
    return server.port();
  }

  /** Lets running requests end, then closes every socket. */
  @Override
  public void close() {
    try {
      dispatcher.serve(new Routes());
      running.drain(flags.shutdownPatience);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } finally {
      server.stop();
    }
  }
}
