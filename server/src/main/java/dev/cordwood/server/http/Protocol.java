package dev.cordwood.server.http;

import io.helidon.common.buffers.BufferData;
import io.helidon.common.concurrency.limits.Limit;
import io.helidon.http.DirectHandler;
import io.helidon.http.Headers;
import io.helidon.http.RequestException;
import io.helidon.http.WritableHeaders;
import io.helidon.webserver.ConnectionContext;
import io.helidon.webserver.http1.Http1Config;
import io.helidon.webserver.http1.Http1ConnectionListener;
import io.helidon.webserver.http1.Http1ConnectionSelector;
import io.helidon.webserver.spi.ServerConnection;
import io.helidon.webserver.spi.ServerConnectionSelector;
import java.time.Duration;
import java.util.Set;

/** Helidon's HTTP/1.1 over a {@link Connection}, set up for long, raw queries in URLs. */
final class Protocol implements ServerConnectionSelector {
  static final int MOST_HEAD_BYTES = 256 << 10;

  private final Http1ConnectionSelector http =
      Http1ConnectionSelector.builder()
          .config(
              Http1Config.builder()
                  .name("cordwood")
                  .validatePrologue(false)
                  .validatePath(false)
                  // RequestBody checks them instead, without demanding the Host that HTTP/1.0
                  // lacks.
                  .validateRequestHeaders(false)
                  .maxPrologueLength(MOST_HEAD_BYTES)
                  .maxHeadersSize(MOST_HEAD_BYTES)
                  .addReceiveListener(new HeadListener())
                  .build())
          .build();

  private final RequestMeters meters;

  Protocol(RequestMeters meters) {
    this.meters = meters;
  }

  @Override
  public int bytesToIdentifyConnection() {
    return 0;
  }

  @Override
  public Support supports(BufferData data) {
    return Support.SUPPORTED;
  }

  @Override
  public Set<String> supportedApplicationProtocols() {
    return http.supportedApplicationProtocols();
  }

  @Override
  public ServerConnection connection(ConnectionContext socket) {
    Connection connection = new Connection(socket);
    return new IdleAware(http.connection(connection), connection, meters);
  }

  private static final class HeadListener implements Http1ConnectionListener {
    @Override
    public void headers(ConnectionContext connection, Headers headers) {
      try {
        ((Connection) connection).beginRequest((WritableHeaders<?>) headers);
      } catch (IllegalArgumentException e) {
        throw RequestException.builder()
            .type(DirectHandler.EventType.BAD_REQUEST)
            .message(e.getMessage())
            .build();
      }
    }
  }

  /** Helidon would count a long request as idle time, and never close a half-sent head. */
  private record IdleAware(ServerConnection http, Connection connection, RequestMeters meters)
      implements ServerConnection {
    @Override
    public void handle(Limit limit) throws InterruptedException {
      meters.connected();
      try {
        http.handle(limit);
      } finally {
        meters.disconnected();
      }
    }

    @Override
    public Duration idleTime() {
      return connection.idleTime();
    }

    @Override
    public void close(boolean interrupt) {
      http.close(interrupt || connection.idleTime().isPositive());
    }
  }
}
