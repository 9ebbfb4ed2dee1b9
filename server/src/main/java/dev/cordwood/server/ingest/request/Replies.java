package dev.cordwood.server.ingest.request;

import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.ingest.sink.IngestReport;
import java.io.IOException;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Tells a sender what became of its rows. */
public final class Replies {
  private Replies() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Counts the refused rows in a header, which any protocol's reply has room for. */
  public static void noteRefusals(Exchange exchange, IngestReport report) {
    if (report.refused() > 0) {
      exchange.setHeader("Cordwood-Rows-Refused", Long.toString(report.refused()));
    }
  }

  /** Adds the counts, and the first refusals with their places, which it calls a {@code unit}. */
  public static ObjectNode describe(IngestReport report, String unit, ObjectNode reply) {
    reply.put("accepted", report.accepted()).put("refused", report.refused());
    ObjectNode reasons = reply.putObject("reasons");
    report.counts().forEach((reason, count) -> reasons.put(reason.label(), count));
    ArrayNode errors = reply.putArray("errors");
    for (IngestReport.Entry entry : report.listed()) {
      errors
          .addObject()
          .put(unit, entry.line())
          .put("reason", entry.refusal().reason().label())
          .put("message", entry.refusal().message());
    }
    return reply;
  }

  /** Leaves the reply alone if all went well, and otherwise answers with the report as JSON. */
  public static void reportIfRefused(Exchange exchange, IngestReport report, String unit)
      throws IOException {
    if (report.refused() > 0) {
      noteRefusals(exchange, report);
      send(
          exchange.status(report.hasNothingUsable() ? 400 : 200), describe(report, unit, object()));
    }
  }

  public static void send(Exchange exchange, ObjectNode reply) throws IOException {
    exchange.reply(Exchange.JSON, reply.toString());
  }
}
