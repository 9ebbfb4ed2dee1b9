package dev.cordwood.server.ingest.splunk;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.JsonRecordRows;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.RowMapping;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/** The event routes of Splunk's collector, with and without VictoriaLogs's prefix. */
public final class SplunkRoutes {
  private static final int SUCCESS = 0;
  private static final int INVALID_DATA = 6;

  private final IngestRequests requests;
  private final RowMapping defaults;

  public SplunkRoutes(IngestRequests requests, SplunkFlags flags) {
    this.requests = requests.limitedTo(new SizeLimit("-splunk.maxRequestSize", flags.requestBytes));
    this.defaults =
        RowMapping.of(
            flags.tenant,
            List.of(flags.timeField),
            flags.messageFields,
            flags.streamFields,
            flags.ignoredFields,
            flags.preservedKeys);
  }

  public void addTo(Routes routes) {
    for (String root : List.of("/insert/splunk/services/collector", "/services/collector")) {
      routes.add(
          Access.WRITE,
          Set.of("POST", "OPTIONS"),
          this::insert,
          root,
          root + "/event",
          root + "/event/1.0");
      routes.add(Access.OPEN, Routes.ANY_METHOD, _ -> {}, root + "/health", root + "/health/1.0");
    }
  }

  private void insert(Exchange exchange) throws IOException {
    // Docker's logging driver checks its connection in this way.
    if (exchange.method().equals("OPTIONS")) {
      exchange.status(204).setHeader("Allow", "OPTIONS, POST");
      return;
    }
    IngestReport report = requests.ingest(exchange, "splunk", defaults, JsonRecordRows::addAll);
    boolean failed = report.hasNothingUsable();
    ObjectNode reply =
        Replies.object()
            .put("text", failed ? "Invalid data format" : "Success")
            .put("code", failed ? INVALID_DATA : SUCCESS);
    Replies.noteRefusals(exchange, report);
    Replies.send(
        exchange.status(failed ? 400 : 200),
        report.refused() == 0 ? reply : Replies.describe(report, "line", reply));
  }
}
