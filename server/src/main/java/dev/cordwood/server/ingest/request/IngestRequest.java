package dev.cordwood.server.ingest.request;

import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.ingest.body.Decompression;
import dev.cordwood.server.ingest.body.JsonDocument;
import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.body.LegacyText;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.body.UnicodeStreams;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.RowSink;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An admitted request: its body in the shape that a protocol needs, and the sink for its rows. */
public final class IngestRequest implements AutoCloseable {
  private static final int WINDOW_BYTES = 64 << 10;
  private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([\\w.:-]+)");

  private final Exchange exchange;
  private final RowSink sink;
  private final IngestMemory.Lease lease;
  private final SizeLimit sizeLimit;
  private @Nullable InputStream plain;

  IngestRequest(Exchange exchange, RowSink sink, IngestMemory.Lease lease, SizeLimit sizeLimit) {
    this.exchange = exchange;
    this.sink = sink;
    this.lease = lease;
    this.sizeLimit = sizeLimit;
  }

  public Exchange exchange() {
    return exchange;
  }

  public RowSink sink() {
    return sink;
  }

  public IngestMemory.Lease lease() {
    return lease;
  }

  private InputStream decompressed() throws IOException {
    plain =
        Decompression.open(
            lease.watch(exchange.body(), exchange::abort),
            exchange.header("Content-Encoding"),
            sizeLimit,
            lease);
    return plain;
  }

  /** The decompressed body, as it arrives. */
  public Window window() throws IOException {
    return new Window(decompressed(), WINDOW_BYTES, lease);
  }

  /** The decompressed body, all at once. */
  public WholeBody whole() throws IOException {
    return WholeBody.read(decompressed(), sizeLimit, lease);
  }

  public JsonRecords jsonRecords() throws IOException {
    Window text = new Window(UnicodeStreams.toUtf8(decompressed()), WINDOW_BYTES, lease);
    return new JsonRecords(text, sink.limits(), sink.mapping().preservedKeys(), legacyText());
  }

  /** A body of JSON as sound UTF-8, whatever character set it came in. */
  public JsonDocument jsonDocument(WholeBody body) throws IOException {
    return JsonDocument.of(body, legacyText(), lease);
  }

  private LegacyText legacyText() {
    Matcher charset = CHARSET.matcher(exchange.header("Content-Type"));
    return charset.find() ? LegacyText.declared(charset.group(1)) : LegacyText.WESTERN;
  }

  @Override
  public void close() throws IOException {
    if (plain != null) {
      plain.close();
    }
  }
}
