package dev.cordwood.server.ingest;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.jsonline.JsonLineRoutes;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.ingest.sink.RowSinks;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;

/** All the ways in which logs come in. */
public final class Ingestion implements AutoCloseable {
  private final IngestFlags flags;
  private final RowSinks sinks;

  public Ingestion(
      IngestFlags flags, RowDestination destination, long memoryBudget, MeterRegistry meters) {
    this.flags = flags;
    IngestMemory memory = new IngestMemory(memoryShare(memoryBudget), flags.patience);
    this.sinks = new RowSinks(destination, flags.settings(), memory, meters);
  }

  /** Buffers and unfinished batches take at most a fifth of the server's memory budget. */
  public static long memoryShare(long memoryBudget) {
    return memoryBudget / 5;
  }

  public void start(Routes routes) throws IOException {
    IngestRequests requests =
        new IngestRequests(sinks, new SizeLimit("-insert.maxSnappySizeBytes", flags.snappyBytes));
    routes.add(
        Access.OPEN,
        Routes.ANY_METHOD,
        exchange -> exchange.reply(Exchange.JSON, "{\"status\":\"ok\"}"),
        "/insert/ready");
    new JsonLineRoutes(requests).addTo(routes);
  }

  @Override
  public void close() {
    sinks.close();
  }
}
