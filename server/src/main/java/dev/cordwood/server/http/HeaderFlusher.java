package dev.cordwood.server.http;

import io.helidon.common.GenericType;
import io.helidon.common.media.type.MediaType;
import io.helidon.webserver.http.ServerRequest;
import io.helidon.webserver.http.ServerResponse;
import io.helidon.webserver.http.spi.Sink;
import io.helidon.webserver.http.spi.SinkProvider;
import io.helidon.webserver.http.spi.SinkProviderContext;
import java.util.function.BiConsumer;

/** Sends a reply's headers before its first byte, which Helidon lets only a sink provider do. */
public final class HeaderFlusher implements SinkProvider<Void> {
  private static final GenericType<Flushed> TYPE = GenericType.create(Flushed.class);

  static void flush(ServerResponse response) {
    response.sink(TYPE);
  }

  @Override
  public boolean supports(GenericType<? extends Sink<?>> type, ServerRequest request) {
    return TYPE.equals(type);
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <X extends Sink<Void>> X create(SinkProviderContext context) {
    context.flushHeaders();
    return (X) new Flushed();
  }

  @Override
  @SuppressWarnings({"removal", "deprecation", "TypeParameterUnusedInFormals"})
  public <X extends Sink<Void>> X create(
      ServerResponse response, BiConsumer<Object, MediaType> events, Runnable close) {
    throw new UnsupportedOperationException();
  }

  private static final class Flushed implements Sink<Void> {
    @Override
    public Sink<Void> emit(Void event) {
      return this;
    }

    @Override
    public void close() {}
  }
}
