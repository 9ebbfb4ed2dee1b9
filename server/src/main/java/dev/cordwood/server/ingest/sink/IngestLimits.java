package dev.cordwood.server.ingest.sink;

import dev.cordwood.query.json.JsonScanner;
import java.util.Collection;

/** The most that one row may have: bytes, fields and levels of nesting. */
public record IngestLimits(int lineBytes, int fields, int depth) {
  public static final IngestLimits DEFAULT =
      new IngestLimits(16 << 20, 10_000, JsonScanner.DEFAULT_MAX_DEPTH);

  public JsonScanner newScanner(Collection<String> preservedKeys) {
    return new JsonScanner(preservedKeys, depth, fields);
  }

  public Refusal tooLong() {
    return new Refusal(
        Refusal.Reason.TOO_LONG,
        "the row is longer than -insert.maxLineSizeBytes=%d".formatted(lineBytes));
  }

  public Refusal tooManyFields() {
    return new Refusal(
        Refusal.Reason.TOO_MANY_FIELDS,
        "the row has more fields than -insert.maxFieldsPerLine=%d".formatted(fields));
  }

  public Refusal tooDeep() {
    return new Refusal(
        Refusal.Reason.TOO_DEEP,
        "the row is nested deeper than -insert.maxNestingDepth=%d".formatted(depth));
  }
}
