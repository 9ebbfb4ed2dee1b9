package dev.cordwood.server.ingest.otlp;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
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
    routes.add(Access.WRITE, Routes.POST, this::export, "/insert/opentelemetry/v1/logs");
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
    UnknownFieldSet.Builder reply = UnknownFieldSet.newBuilder();
    if (partial) {
      UnknownFieldSet details =
          UnknownFieldSet.newBuilder()
              .addField(
                  Schema.PARTIAL_SUCCESS_REJECTED,
                  Field.newBuilder().addVarint(report.refused()).build())
              .addField(
                  Schema.PARTIAL_SUCCESS_MESSAGE,
                  sized(ByteString.copyFromUtf8(report.summary("record"))))
              .build();
      reply.addField(Schema.RESPONSE_PARTIAL_SUCCESS, sized(details.toByteString()));
    }
    exchange.reply(PROTOBUF, reply.build().toByteArray());
  }

  private static void fail(Exchange exchange, HttpError error) throws IOException {
    exchange.status(error.status());
    if (error.retryAfter() instanceof Duration wait) {
      exchange.setHeader("Retry-After", Long.toString(wait.toSeconds()));
    }
    if (isProtobuf(exchange)) {
      Field message = sized(ByteString.copyFromUtf8(error.getMessage()));
      exchange.reply(
          PROTOBUF,
          UnknownFieldSet.newBuilder()
              .addField(Schema.STATUS_MESSAGE, message)
              .build()
              .toByteArray());
    } else {
      Replies.send(exchange, Replies.object().put("message", error.getMessage()));
    }
  }

  private static Field sized(ByteString content) {
    return Field.newBuilder().addLengthDelimited(content).build();
  }
}
