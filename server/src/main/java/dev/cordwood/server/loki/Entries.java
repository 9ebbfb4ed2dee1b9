package dev.cordwood.server.loki;

import dev.cordwood.query.logql.plan.LogPlans;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.List;

/** Fetches the oldest or newest lines of a log query. */
public final class Entries {
  private static final int LEAST_PAGE = 1000;

  private Entries() {}

  public static List<Entry> first(
      LokiSearch search, Expr.Logs logs, TimeRange times, boolean newest, long limit) {
    List<Entry> entries = new ArrayList<>();
    search.run(
        LogPlans.first(logs, newest, limit),
        times,
        batch -> Entry.of(batch).forEach(entry -> keep(search, entry, entries)));
    return entries;
  }

  /** The same with at least {@code interval} between lines, a page at a time. */
  static List<Entry> spaced(
      LokiSearch search,
      Expr.Logs logs,
      TimeRange times,
      boolean newest,
      long limit,
      long interval) {
    List<Entry> entries = new ArrayList<>();
    Query page = LogPlans.first(logs, newest, Math.max(limit, LEAST_PAGE));
    for (int before = -1; entries.size() > before && entries.size() < limit; ) {
      before = entries.size();
      search.run(
          page,
          remaining(times, entries, newest, interval),
          batch -> {
            for (Entry entry : Entry.of(batch)) {
              if (entries.size() < limit
                  && remaining(times, entries, newest, interval).contains(entry.time())) {
                keep(search, entry, entries);
              }
            }
          });
    }
    return entries;
  }

  private static TimeRange remaining(
      TimeRange times, List<Entry> taken, boolean newest, long interval) {
    if (taken.isEmpty()) {
      return times;
    }
    long last = taken.getLast().time();
    return newest
        ? new TimeRange(times.min(), Saturated.add(last, -interval))
        : new TimeRange(Saturated.add(last, interval), times.max());
  }

  private static void keep(LokiSearch search, Entry entry, List<Entry> entries) {
    search.keep(entry.retainedBytes());
    entries.add(entry);
  }
}
