package dev.cordwood.server.ingest.elasticsearch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.server.ingest.body.BadBodyException;
import dev.cordwood.server.ingest.request.Replies;
import dev.cordwood.server.ingest.sink.IngestReport;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The outcome of each item of a bulk request, kept as runs so that a body may have any size. */
final class BulkItems {
  /** Beyond so many different outcomes, an item gets a brief one. */
  private static final int MAX_DETAILED = 200;

  private static final int MAX_RUN_BYTES = 1 << 20;

  private record Outcome(String index, String error) {}

  private final Map<Outcome, Integer> numbers = new HashMap<>();

  /** Pairs of an outcome's number and how many items in a row had it. */
  private final ByteBuilder runs = new ByteBuilder();

  private Outcome last = new Outcome("", "");
  private int lastNumber;
  private long repeats;

  void add(String index, long line, @Nullable Refusal refusal) throws BadBodyException {
    if (repeats > 0 && refusal == null && last.error.isEmpty() && last.index.equals(index)) {
      repeats++;
      return;
    }
    Outcome outcome =
        new Outcome(index, refusal == null ? "" : "line " + line + ": " + refusal.message());
    if (numbers.size() >= MAX_DETAILED && !numbers.containsKey(outcome)) {
      outcome = new Outcome("logs", refusal == null ? "" : refusal.reason().label());
    }
    if (!outcome.equals(last)) {
      endRun();
    }
    last = outcome;
    lastNumber = numbers.computeIfAbsent(outcome, _ -> numbers.size());
    repeats++;
    if (runs.length() > MAX_RUN_BYTES) {
      throw new BadBodyException("the request has too many items to answer; send smaller batches");
    }
  }

  private void endRun() {
    if (repeats > 0) {
      runs.appendVarLong(lastNumber);
      runs.appendVarLong(repeats);
      repeats = 0;
    }
  }

  void write(IngestReport report, OutputStream out) throws IOException {
    endRun();
    ObjectNode head = Replies.object().put("took", 0).put("errors", report.refused() > 0);
    if (report.hasNothingUsable()) {
      describe(report.summary("line"), head.put("status", 400));
    }
    String start = head.toString();
    out.write((start.substring(0, start.length() - 1) + ",\"items\":[").getBytes(UTF_8));
    byte[][] items = new byte[numbers.size()][];
    numbers.forEach((outcome, number) -> items[number] = ("," + json(outcome)).getBytes(UTF_8));
    int skippedComma = 1;
    for (ByteReader reader = new ByteReader(runs.array(), 0, runs.length());
        reader.remaining() > 0; ) {
      byte[] item = items[reader.readVarInt()];
      for (long count = reader.readVarLong(); count > 0; count--) {
        out.write(item, skippedComma, item.length - skippedComma);
        skippedComma = 0;
      }
    }
    out.write("]}".getBytes(UTF_8));
  }

  private static ObjectNode json(Outcome outcome) {
    ObjectNode item = Replies.object();
    ObjectNode result = item.putObject("create");
    // The official Java client needs the index, and always names one.
    if (!outcome.index.isEmpty()) {
      result.put("_index", outcome.index);
    }
    result.put("status", outcome.error.isEmpty() ? 201 : 400);
    if (!outcome.error.isEmpty()) {
      describe(outcome.error, result);
    }
    return item;
  }

  private static void describe(String error, ObjectNode owner) {
    owner.putObject("error").put("type", "document_parsing_exception").put("reason", error);
  }
}
