package dev.cordwood.server.importer;

import dev.cordwood.server.ingest.sink.Refusal;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What became of the rows of one file, or of all. */
final class Tally {
  private static final int MAX_LISTED = 5;

  private final Map<String, Long> refused = new TreeMap<>();
  private final TreeMap<Long, String> firstRefusals = new TreeMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private long kept;
  private @Nullable String failure;

  void keep(long rows) {
    kept += rows;
  }

  void count(String reason, long rows) {
    refused.merge(reason, rows, Long::sum);
  }

  void list(long line, String message) {
    firstRefusals.putIfAbsent(line, message);
    if (firstRefusals.size() > MAX_LISTED) {
      firstRefusals.pollLastEntry();
    }
  }

  void refuse(long line, Refusal refusal) {
    count(refusal.reason().label(), 1);
    list(line, refusal.message());
  }

  /** Tells the user of something that had to be assumed. */
  void note(String assumption) {
    notes.add(assumption);
  }

  void fail(String message) {
    failure = message;
  }

  void add(Tally file) {
    kept += file.kept;
    file.refused.forEach(this::count);
    failure = failure == null ? file.failure : failure;
  }

  boolean isClean() {
    return refused.isEmpty() && failure == null;
  }

  String counts() {
    long all = refused.values().stream().mapToLong(Long::longValue).sum();
    return String.format(
        Locale.ROOT, "%d %s kept, %d refused", kept, kept == 1 ? "row" : "rows", all);
  }

  void print(String file, PrintStream out, PrintStream err) {
    firstRefusals.forEach((line, message) -> err.println(file + ":" + line + ": " + message));
    if (failure != null) {
      err.println("cordwood: " + file + ": " + failure);
    }
    out.println(file + ": " + counts() + (failure == null ? "" : ", the rest not sent"));
    notes.forEach(note -> out.println("  " + note));
  }

  List<String> advice() {
    List<String> advice = new ArrayList<>();
    long old = refused.getOrDefault(Refusal.Reason.TOO_SMALL_TIMESTAMP.label(), 0L);
    if (old > 0) {
      advice.add(
          old
              + " rows are older than the server keeps. Start the server with a longer"
              + " -retentionPeriod, such as -retentionPeriod=100y, and import them again.");
    }
    long early = refused.getOrDefault(Refusal.Reason.TOO_BIG_TIMESTAMP.label(), 0L);
    if (early > 0) {
      advice.add(
          early
              + " rows are too far in the future. Check -year and the server's -futureRetention.");
    }
    if (!advice.isEmpty() && kept > 0) {
      advice.add("Importing a row that was kept stores it a second time.");
    }
    return advice;
  }
}
