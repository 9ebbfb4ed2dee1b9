package dev.cordwood.server.ingest.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.WireFormat;
import dev.cordwood.server.http.Access;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.http.Routes;
import dev.cordwood.server.ingest.body.SizeLimit;
import dev.cordwood.server.ingest.body.WholeBody;
import dev.cordwood.server.ingest.request.IngestRequest;
import dev.cordwood.server.ingest.request.IngestRequests;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.RowMapping;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.io.IOException;
import java.time.Duration;
import tools.jackson.databind.node.ObjectNode;

/** OTLP over HTTP. Every answer, an error too, is in the encoding of the request. */
public final class OtlpRoutes {
  private static final String PROTOBUF = "application/x-protobuf";

  private final IngestRequests requests;

  public OtlpRoutes(IngestRequests requests, OtlpFlags flags) {
    this.requests =
        requests.limitedTo(new SizeLimit("-opentelemetry.maxRequestSize", flags.requestBytes));
  }

  public void addTo(Routes routes) {
    routes.add(
        Access.WRITE, Routes.POST, this::export, "/insert/opentelemetry/v1/logs", "/otlp/v1/logs");
  }

  private static boolean isProtobuf(Exchange exchange) {
    return exchange.mediaType().endsWith("protobuf");
  }

  private void export(Exchange exchange) throws IOException {
    String protocol = isProtobuf(exchange) ? "opentelemetry_protobuf" : "opentelemetry_json";
    try {
      IngestReport report =
          requests.ingest(exchange, protocol, RowMapping.DEFAULT, OtlpRoutes::read);
      Replies.noteRefusals(exchange, report);
      if (report.hasNothingUsable()) {
        throw new HttpError(400, report.summary("record"));
      }
      succeed(exchange, report);
    } catch (HttpError e) {
      fail(exchange, e);
    }
  }

  private static void read(IngestRequest request) throws IOException {
    Exchange exchange = request.exchange();
    WholeBody body = request.whole();
    if (exchange.mediaType().endsWith("json") || (!isProtobuf(exchange) && body.startsLikeJson())) {
      body = OtlpJson.toProtobuf(request.jsonDocument(body));
    }
    new OtlpReader(request.sink()).read(body);
  }

  private static void succeed(Exchange exchange, IngestReport report) throws IOException {
    boolean partial = report.refused() > 0;
    if (!isProtobuf(exchange)) {
      ObjectNode reply = Replies.object();
      if (partial) {
        reply
            .putObject("partialSuccess")
            .put("rejectedLogRecords", Long.toString(report.refused()))
            .put("errorMessage", report.summary("record"));
      }
      Replies.send(exchange, reply);
      return;
    }
    ByteBuilder reply = new ByteBuilder();
    if (partial) {
      ByteBuilder details = new ByteBuilder();
      Schema.appendTag(Schema.PARTIAL_SUCCESS_REJECTED, WireFormat.WIRETYPE_VARINT, details);
      details.appendVarLong(report.refused());
      Schema.appendSized(
          Schema.PARTIAL_SUCCESS_MESSAGE, report.summary("record").getBytes(UTF_8), details);
      Schema.appendSized(Schema.RESPONSE_PARTIAL_SUCCESS, details.toArray(), reply);
    }
    exchange.reply(PROTOBUF, reply.toArray());
  }

  private static void fail(Exchange exchange, HttpError error) throws IOException {
    exchange.status(error.status());
    Duration wait = error.retryAfter();
    if (wait != null) {
      exchange.setHeader("Retry-After", Long.toString(wait.toSeconds()));
    }
    if (isProtobuf(exchange)) {
      ByteBuilder status = new ByteBuilder();
      Schema.appendSized(Schema.STATUS_MESSAGE, error.getMessage().getBytes(UTF_8), status);
      exchange.reply(PROTOBUF, status.toArray());
    } else {
      Replies.send(exchange, Replies.object().put("message", error.getMessage()));
    }
  }
}
