package dev.cordwood.server.http;

import io.helidon.common.buffers.BufferData;
import io.helidon.http.HeaderName;
import io.helidon.http.HeaderNames;
import io.helidon.http.WritableHeaders;
import io.helidon.webserver.ConnectionContext;
import io.helidon.webserver.http1.Http1Config;
import io.helidon.webserver.http1.Http1ConnectionListener;
import io.helidon.webserver.http1.Http1ConnectionSelector;
import io.helidon.webserver.spi.ServerConnection;
import io.helidon.webserver.spi.ServerConnectionSelector;
import java.util.Set;

/** Helidon's HTTP/1.1, set up for long queries in URLs and for bodies that handlers decode. */
final class Protocol implements ServerConnectionSelector {
  /** Where Content-Encoding goes, since Helidon refuses an encoding that it does not decode. */
  static final HeaderName CONTENT_ENCODING = HeaderNames.create("Cordwood-Content-Encoding");

  private static final int MOST_HEAD_BYTES = 1 << 20;

  private final Http1ConnectionSelector http =
      Http1ConnectionSelector.builder()
          .config(
              Http1Config.builder()
                  .name("cordwood")
                  .validatePrologue(false)
                  .validatePath(false)
                  .maxPrologueLength(MOST_HEAD_BYTES)
                  .maxHeadersSize(MOST_HEAD_BYTES)
                  .addReceiveListener(new EncodingMover())
                  .build())
          .build();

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
    return http.connection(new Connection(socket));
  }

  private static final class EncodingMover implements Http1ConnectionListener {
    @Override
    public void headers(ConnectionContext connection, io.helidon.http.Headers received) {
      WritableHeaders<?> headers = (WritableHeaders<?>) received;
      headers.remove(CONTENT_ENCODING);
      if (headers.contains(HeaderNames.CONTENT_ENCODING)) {
        headers.set(CONTENT_ENCODING, headers.get(HeaderNames.CONTENT_ENCODING).values());
        headers.remove(HeaderNames.CONTENT_ENCODING);
      }
    }
  }
}
