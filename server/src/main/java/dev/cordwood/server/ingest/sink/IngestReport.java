package dev.cordwood.server.ingest.sink;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What became of the rows of one request. All refusals are counted, and the first are listed. */
public final class IngestReport {
  private static final int MAX_LISTED = 100;
  private static final int MAX_IN_SUMMARY = 5;

  /** A refusal at a line of the body or, where a protocol has no lines, at an entry; from 1. */
  public record Entry(long line, Refusal refusal) {}

  private final List<Entry> listed = new ArrayList<>();
  private final Map<Refusal.Reason, Long> counts = new EnumMap<>(Refusal.Reason.class);
  private long accepted;
  private long refused;

  void accept() {
    accepted++;
  }

  void refuse(long line, Refusal refusal) {
    refused++;
    counts.merge(refusal.reason(), 1L, Long::sum);
    if (listed.size() < MAX_LISTED) {
      listed.add(new Entry(line, refusal));
    }
  }

  public long accepted() {
    return accepted;
  }

  public long refused() {
    return refused;
  }

  public boolean hasNothingUsable() {
    return accepted == 0 && refused > 0;
  }

  public List<Entry> listed() {
    return Collections.unmodifiableList(listed);
  }

  public Map<Refusal.Reason, Long> counts() {
    return Collections.unmodifiableMap(counts);
  }

  /** The refusals in a few sentences, which call a place in the request a {@code unit}. */
  public String summary(String unit) {
    StringBuilder text =
        new StringBuilder("%d of %d rows were refused".formatted(refused, accepted + refused));
    int shown = Math.min(listed.size(), MAX_IN_SUMMARY);
    for (Entry entry : listed.subList(0, shown)) {
      text.append("; %s %d: %s".formatted(unit, entry.line(), entry.refusal().message()));
    }
    return refused > shown ? text + "; and " + (refused - shown) + " more" : text.toString();
  }
}
