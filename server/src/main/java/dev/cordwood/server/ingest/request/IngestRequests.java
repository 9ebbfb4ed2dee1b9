package dev.cordwood.server.ingest.request;

import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.ingest.sink.UnavailableException;
import java.io.IOException;
import java.time.Duration;

/** Runs an ingestion request in any protocol, from its admission until its rows are on disk. */
public final class IngestRequests {
  private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

  /** A protocol's part: it reads the body and gives each row to the sink. */
  @FunctionalInterface
  public interface BodyReader {
    void read(IngestRequest request) throws IOException;
  }

  private final RowSinks sinks;
  private final SizeLimit sizeLimit;

  public IngestRequests(RowSinks sinks, SizeLimit sizeLimit) {
    this.sinks = sinks;
    this.sizeLimit = sizeLimit;
  }

  /** The same for a protocol that has a limit of its own. */
  public IngestRequests limitedTo(SizeLimit limit) {
    return new IngestRequests(sinks, limit);
  }

  /**
   * Returns once the accepted rows are durable. The protocol is left to answer.
   *
   * @param protocol the label {@code type} in metrics
   * @throws HttpError if the arguments or the body cannot be read, or the rows cannot be stored
   */
  public IngestReport ingest(
      Exchange exchange, String protocol, RowMapping defaults, BodyReader reader)
      throws IOException {
    RowMapping mapping = MappingArguments.read(exchange, defaults);
    String sender = exchange.remoteAddress().getAddress().getHostAddress();
    try (IngestMemory.Lease lease = sinks.memory().admit();
        RowSink sink = sinks.open(protocol, sender, mapping);
        IngestRequest request = new IngestRequest(exchange, sink, lease, sizeLimit)) {
      try {
        reader.read(request);
      } catch (BadBodyException e) {
        throw unreadable(e, sink);
      }
      return sink.finish();
    } catch (UnavailableException e) {
      throw new HttpError(503, String.valueOf(e.getMessage()), RETRY_AFTER);
    }
  }

  /** The rest of such a body counts as one refused row, since nobody knows how many it had. */
  private static HttpError unreadable(BadBodyException fault, RowSink sink)
      throws UnavailableException {
    long stored = sink.finish().accepted();
    sink.refuse(0, fault.refusal());
    String kept = stored == 0 ? "" : "; the " + stored + " rows before that place were stored";
    return new HttpError(fault.isTooLarge() ? 413 : 400, fault.getMessage() + kept);
  }
}
