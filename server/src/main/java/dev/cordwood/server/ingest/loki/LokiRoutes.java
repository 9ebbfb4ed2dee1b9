package dev.cordwood.server.ingest.loki;

import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.body.Snappies;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.server.ingest.request.IngestRequest;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.MappingArguments;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.RowMapping;
import java.io.IOException;

/** Loki's push route, under VictoriaLogs's path and under Loki's own. */
public final class LokiRoutes {
  private static final String OWN_PATH = "/loki/api/v1/push";

  private final IngestRequests requests;
  private final LokiFlags flags;
  private final SizeLimit limit;

  public LokiRoutes(IngestRequests requests, LokiFlags flags) {
    this.limit = new SizeLimit("-loki.maxRequestSize", flags.requestBytes);
    this.requests = requests.limitedTo(limit);
    this.flags = flags;
  }

  public void addTo(Routes routes) {
    routes.add(Access.WRITE, Routes.POST, this::push, "/insert" + OWN_PATH, OWN_PATH);
    routes.add(
        Access.OPEN,
        Routes.ANY_METHOD,
        exchange -> exchange.reply(Exchange.TEXT, "ready"),
        "/insert/loki/ready");
  }

  private void push(Exchange exchange) throws IOException {
    String protocol = isJson(exchange) ? "loki_json" : "loki_protobuf";
    IngestReport report = requests.ingest(exchange, protocol, RowMapping.DEFAULT, this::read);
    // A 204 can have no body, so refusals come with a 200, which shippers also take as success.
    Replies.reportIfRefused(exchange.status(report.refused() == 0 ? 204 : 200), report, "entry");
  }

  private static boolean isJson(Exchange exchange) {
    return exchange.mediaType().endsWith("json");
  }

  private LokiRows.Lines lines(Exchange exchange) {
    boolean asLoki = exchange.path().equals(OWN_PATH);
    boolean kept =
        MappingArguments.bool(
            exchange,
            "disable_message_parsing",
            "VL-Loki-Disable-Message-Parsing",
            asLoki || flags.keepsJsonLines);
    if (!kept) {
      return LokiRows.Lines.PARSED;
    }
    return asLoki ? LokiRows.Lines.VERBATIM : LokiRows.Lines.UNPARSED;
  }

  private void read(IngestRequest request) throws IOException {
    Exchange exchange = request.exchange();
    LokiRows rows =
        new LokiRows(
            request.sink(),
            lines(exchange),
            MappingArguments.text(
                exchange,
                "message_fields_prefix",
                "VL-Loki-Message-Fields-Prefix",
                flags.messageFieldsPrefix));
    WholeBody body = request.whole();
    // Loki's clients put snappy inside any Content-Encoding; VictoriaLogs's may use one instead.
    if (!isJson(exchange) && Snappies.isValid(body)) {
      LokiProtobuf.read(Snappies.expand(body, limit, request.lease()), rows);
    } else if (isJson(exchange)
        || (!exchange.mediaType().endsWith("protobuf") && body.startsLikeJson())) {
      new LokiJson(request.jsonDocument(body), rows).read();
    } else {
      LokiProtobuf.read(body, rows);
    }
  }
}
