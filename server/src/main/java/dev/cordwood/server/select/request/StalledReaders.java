package dev.cordwood.server.select.request;

import dev.cordwood.query.value.Durations;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts off readers that take nothing, when their queries hold what others need. */
final class StalledReaders {
  private static final Logger LOG = System.getLogger(StalledReaders.class.getName());

  /** A shorter wait is a slow network, not a reader who has stopped. */
  private static final long STALLED_NANOS = Durations.SECOND;

  private StalledReaders() {}

  /** Cuts off the search that has stalled longest, if any has, and returns it. */
  static @Nullable Search cutLongest(Collection<Search> searches) {
    Search longest =
        stalled(searches).stream()
            .max(Comparator.comparingLong(search -> search.reply().stalledNanos()))
            .orElse(null);
    if (longest != null) {
      cut(longest, "more readers have stalled than -search.maxStalledRequests allows");
    }
    return longest;
  }

  /** An open query keeps merged and deleted files on disk, and its state in memory. */
  static void sweep(Collection<Search> searches, Duration longest, long mostBytes) {
    long bytes = 0;
    for (Search search : stalled(searches)) {
      long held = search.memoryInUse();
      if (search.reply().stalledNanos() > longest.toNanos()) {
        cut(search, "its reader took nothing for -search.maxStallDuration");
      } else if (bytes + held > mostBytes) {
        cut(search, "stalled readers hold more than half of the memory for queries");
      } else {
        bytes += held;
      }
    }
  }

  private static List<Search> stalled(Collection<Search> searches) {
    return searches.stream().filter(each -> each.reply().stalledNanos() > STALLED_NANOS).toList();
  }

  private static void cut(Search search, String reason) {
    LOG.log(Level.WARNING, "cut off " + Searches.describe(search) + ": " + reason);
    search.cancel(reason);
    search.exchange.abort();
  }
}
