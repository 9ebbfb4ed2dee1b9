package dev.cordwood.server.ingest;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.datadog.DatadogRoutes;
import dev.cordwood.server.ingest.elasticsearch.ElasticsearchRoutes;
import dev.cordwood.server.ingest.journald.JournaldRoutes;
import dev.cordwood.server.ingest.jsonline.JsonLineRoutes;
import dev.cordwood.server.ingest.loki.LokiRoutes;
import dev.cordwood.server.ingest.otlp.OtlpRoutes;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowDestination;
import dev.cordwood.server.ingest.sink.RowSinks;
import dev.cordwood.server.ingest.splunk.SplunkRoutes;
import dev.cordwood.server.ingest.syslog.SyslogListeners;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;

/** All the ways in which logs come in. */
public final class Ingestion implements AutoCloseable {
  private final IngestFlags flags;
  private final RowSinks sinks;
  private final SyslogListeners syslog;

  public Ingestion(
      IngestFlags flags, RowDestination destination, long memoryBudget, MeterRegistry meters) {
    this.flags = flags;
    IngestMemory memory = new IngestMemory(memoryShare(memoryBudget), flags.patience);
    this.sinks = new RowSinks(destination, flags.settings(), memory, meters);
    this.syslog = new SyslogListeners(sinks);
  }

  /** Buffers and unfinished batches take at most a fifth of the server's memory budget. */
  public static long memoryShare(long memoryBudget) {
    return memoryBudget / 5;
  }

  public RowSinks sinks() {
    return sinks;
  }

  public void start(Routes routes) throws IOException {
    IngestRequests requests =
        new IngestRequests(sinks, new SizeLimit("-insert.maxSnappySizeBytes", flags.snappyBytes));
    routes.add(
        Access.OPEN,
        Routes.ANY_METHOD,
        exchange -> exchange.reply(Exchange.JSON, "{\"status\":\"ok\"}"),
        "/insert/ready");
    routes.add(Access.ADMIN, Routes.GET_OR_POST, this::logNewStreams, "/internal/log_new_streams");
    new JsonLineRoutes(requests).addTo(routes);
    new ElasticsearchRoutes(requests, flags.elasticsearch).addTo(routes);
    new LokiRoutes(requests, flags.loki).addTo(routes);
    new OtlpRoutes(requests, flags.otlp).addTo(routes);
    new JournaldRoutes(requests, flags.journald).addTo(routes);
    new DatadogRoutes(requests, flags.datadog).addTo(routes);
    new SplunkRoutes(requests, flags.splunk).addTo(routes);
    syslog.start(flags.syslog);
  }

  private void logNewStreams(Exchange exchange) throws IOException {
    String seconds = exchange.arguments().get("seconds");
    if (!seconds.matches("\\d{0,9}")) {
      throw new HttpError(400, "seconds must be a whole number, not " + Refusal.excerpt(seconds));
    }
    sinks.streams().logFor(Duration.ofSeconds(seconds.isEmpty() ? 10 : Long.parseLong(seconds)));
  }

  @Override
  public void close() {
    syslog.close();
    sinks.close();
  }
}
