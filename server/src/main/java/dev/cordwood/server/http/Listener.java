package dev.cordwood.server.http;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.server.tls.ServerTls;
import io.helidon.common.tls.Tls;
import io.helidon.config.Config;
import io.helidon.webserver.WebServer;
import io.helidon.webserver.WebServerConfig;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One address to listen on.
 *
 * @param proxied whether connections start with the PROXY protocol's header
 */
record Listener(String address, @Nullable ServerTls tls, boolean proxied) {
  private static final Pattern OPEN_FILES = Pattern.compile("Max open files +(\\d+)");
  private static final long FILES_IF_UNKNOWN = 10_240;
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  WebServer start(Dispatcher dispatcher, RequestMeters meters, Duration idleTimeout) {
    InetSocketAddress bound = Converters.listenAddress(address);
    WebServerConfig.Builder builder =
        WebServer.builder()
            .config(Config.empty())
            .address(bound.getAddress())
            .port(bound.getPort())
            .backlog(4096)
            .maxTcpConnections(mostConnections())
            .enableProxyProtocol(proxied)
            .shutdownHook(false)
            .shutdownGracePeriod(Duration.ofMillis(50))
            .idleConnectionTimeout(idleTimeout.isZero() ? FOR_EVER : idleTimeout)
            .idleConnectionPeriod(
                Duration.ofMillis(Math.clamp(idleTimeout.toMillis() / 4, 100, 15_000)))
            .protocolsDiscoverServices(false)
            .featuresDiscoverServices(false)
            .addConnectionSelector(new Protocol(meters))
            // Helidon's other kind of socket moves 8 KB at a time, and with TLS it looks up the
            // name of every client.
            .useNio(false)
            .connectionOptions(options -> options.tcpNoDelay(true).readTimeout(Duration.ZERO))
            .writeBufferSize(0)
            .routing(routing -> routing.any(dispatcher));
    if (tls != null) {
      builder.tls(Tls.builder().sslContext(tls.context()).sslParameters(tls.parameters()).build());
    }
    WebServer server = builder.build().start();
    if (!server.isRunning()) {
      throw new StartException("cannot listen on " + address + ": " + whyNot(bound));
    }
    return server;
  }

  String url(int port) {
    String host = address.substring(0, address.lastIndexOf(':'));
    return (tls == null ? "http://" : "https://")
        + (host.isEmpty() ? "0.0.0.0" : host)
        + ":"
        + port;
  }

  /**
   * Leaves files and memory for everything else. Helidon also stops listening for good if it cannot
   * open one more.
   */
  private static int mostConnections() {
    long files = FILES_IF_UNKNOWN;
    try {
      Matcher limit = OPEN_FILES.matcher(Files.readString(Path.of("/proc/self/limits")));
      files = limit.find() ? Long.parseLong(limit.group(1)) : files;
    } catch (IOException _) {
      // This is not Linux.
    }
    return Math.clamp(
        Math.min(files / 2, Runtime.getRuntime().maxMemory() >> 16), 1, Integer.MAX_VALUE);
  }

  /** Helidon keeps the reason to itself, so this fails in the same way again. */
  private static String whyNot(InetSocketAddress bound) {
    String reason = "the port was taken";
    try (ServerSocketChannel probe = ServerSocketChannel.open()) {
      probe.bind(bound);
    } catch (IOException e) {
      reason = StartException.describe(e).toLowerCase(Locale.ROOT);
    }
    return reason + "; choose another address with -httpListenAddr";
  }
}
