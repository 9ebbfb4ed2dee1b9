package dev.cordwood.server.ingest.datadog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.body.JsonRecords;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.request.IngestRequest;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.server.ingest.sink.RowSink;
import dev.cordwood.storage.block.Tenant;
import java.io.IOException;
import java.util.List;

/** The routes that the Datadog agent calls, with and without VictoriaLogs's prefix. */
public final class DatadogRoutes {
  private final IngestRequests requests;
  private final RowMapping defaults;

  public DatadogRoutes(IngestRequests requests, DatadogFlags flags) {
    this.requests =
        requests.limitedTo(new SizeLimit("-datadog.maxRequestSize", flags.requestBytes));
    this.defaults =
        RowMapping.of(
            Tenant.DEFAULT,
            List.of("timestamp"),
            List.of("message", "message.message"),
            flags.streamFields,
            flags.ignoredFields,
            List.of());
  }

  public void addTo(Routes routes) {
    routes.add(
        Access.WRITE, Routes.POST, this::insert, "/insert/datadog/api/v2/logs", "/api/v2/logs");
    routes.add(
        Access.WRITE,
        Routes.ANY_METHOD,
        exchange -> exchange.reply(Exchange.JSON, "{}"),
        "/insert/datadog/api/v1/validate",
        "/api/v1/validate");
  }

  private void insert(Exchange exchange) throws IOException {
    String time = exchange.header("dd-message-timestamp");
    if (!time.matches("\\d*")) {
      throw new HttpError(
          400,
          "the dd-message-timestamp header must be milliseconds, not " + Refusal.excerpt(time));
    }
    IngestReport report =
        requests.ingest(
            exchange, "datadog", defaults, request -> read(request, time.getBytes(UTF_8)));
    Replies.noteRefusals(exchange, report);
    Replies.send(
        exchange.status(report.hasNothingUsable() ? 400 : 202),
        report.refused() == 0
            ? Replies.object()
            : Replies.describe(report, "entry", Replies.object()));
  }

  private static void read(IngestRequest request, byte[] requestTime) throws IOException {
    RowSink sink = request.sink();
    JsonRecords records = request.jsonRecords();
    for (long entry = 1; records.next(); entry++) {
      Refusal refusal = records.refusal();
      if (refusal != null) {
        sink.refuse(entry, refusal);
      } else if (records.fields().size() > 0) {
        // The agent tests its connection with an empty object, which is no log.
        DatadogEntry.rewrite(records.fields(), requestTime, sink.limits().fields());
        sink.add(records.fields(), entry);
      }
    }
  }
}
