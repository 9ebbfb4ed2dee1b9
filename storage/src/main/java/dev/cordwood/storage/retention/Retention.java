package dev.cordwood.storage.retention;

import static java.lang.System.Logger.Level.INFO;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.merge.RowDeleter;
import dev.cordwood.storage.part.PartInfo;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says which times are accepted, and removes rows a whole UTC day at a time once they expire. */
public final class Retention {
  private static final System.Logger LOG = System.getLogger(Retention.class.getName());

  private final Catalog catalog;
  private final RetentionPolicy policy;
  private final Clock clock;
  private final SortedSet<Duration> periods;

  /** For each period, the parts known to have no stream that is kept for it or less. */
  private final Map<Duration, Set<Long>> clearedParts = new HashMap<>();

  /** Rows before this would go into a day that was dropped for lack of room. */
  private volatile long earliestWithRoom = Long.MIN_VALUE;

  public Retention(Catalog catalog, RetentionPolicy policy, Clock clock) {
    this.catalog = catalog;
    this.policy = policy;
    this.clock = clock;
    this.periods = policy.periods();
  }

  /** The times that are accepted in every stream. */
  public TimeRange acceptedTimes() {
    return acceptedTimes(periods.first());
  }

  public TimeRange widestAcceptedTimes() {
    return acceptedTimes(periods.last());
  }

  public TimeRange acceptedTimes(Tenant tenant, Slice stream) {
    return acceptedTimes(policy.keep(tenant, stream));
  }

  private TimeRange acceptedTimes(Duration keep) {
    long earliest = Math.max(earliestWithRoom, Math.max(ago(keep), ago(policy.backfill())));
    return new TimeRange(earliest, ago(policy.future().negated()));
  }

  // The conversion saturates, so any period is allowed.
  private long ago(Duration period) {
    return TimeUnit.NANOSECONDS.convert(
        Duration.between(Instant.EPOCH, clock.instant()).minus(period));
  }

  /** The first day of which any stream is still kept. */
  public int firstKeptDay() {
    return PartInfo.dayOf(ago(periods.last()));
  }

  /** Drops the days that have expired, and the oldest others while the disk limits are exceeded. */
  public void dropDays() throws IOException {
    dropBefore(firstKeptDay(), "the start of the retention period");
    NavigableMap<Integer, List<PartInfo>> days = PartInfo.byDay(catalog.parts());
    long excess = excessBytes();
    // Rows with a wrong clock must not push today out, so days ahead are not among the last two.
    NavigableMap<Integer, List<PartInfo>> past =
        days.headMap(PartInfo.dayOf(ago(Duration.ZERO)), true);
    if (excess <= 0 || past.size() <= 2) {
      return;
    }
    while (excess > 0 && past.size() > 2) {
      excess -= past.pollFirstEntry().getValue().stream().mapToLong(PartInfo::fileBytes).sum();
    }
    dropBefore(past.firstKey(), "to stay within the limit on disk use");
    earliestWithRoom = Math.max(earliestWithRoom, PartInfo.timesOf(past.firstKey()).min());
  }

  private long excessBytes() {
    long excess =
        catalog.parts().stream().mapToLong(PartInfo::fileBytes).sum() - policy.mostDataBytes();
    if (policy.mostDiskShare() < 1) {
      Disk.Space space = catalog.folder().disk().space(catalog.folder().root());
      // Files that only wait for a query to end will free their room without another day going.
      long used = space.total() - space.free() - catalog.bytesAwaitingDeletion();
      excess = Math.max(excess, used - (long) (space.total() * policy.mostDiskShare()));
    }
    return excess;
  }

  /** One change of the manifest drops them; the sweep at start deletes any file that is left. */
  private void dropBefore(int firstKept, String reason) throws IOException {
    List<PartInfo> expired =
        catalog.parts().stream().filter(part -> part.day() < firstKept).toList();
    if (!expired.isEmpty()) {
      catalog.change(
          manifest ->
              manifest.withParts(
                  manifest.parts().stream().filter(part -> part.day() >= firstKept).toList()));
      long rows = expired.stream().mapToLong(PartInfo::rows).sum();
      LOG.log(
          INFO,
          "dropped "
              + rows
              + " rows from before "
              + LocalDate.ofEpochDay(firstKept)
              + ", "
              + reason);
    }
  }

  /** Rewrites the days that have expired for some streams but not for all. It may take long. */
  public void dropStreams(RowDeleter deleter) throws IOException {
    int from = firstKeptDay();
    for (Duration period : periods.headSet(periods.last()).reversed()) {
      int first = from;
      int end = PartInfo.dayOf(ago(period));
      Set<Long> cleared = clearedParts.computeIfAbsent(period, _ -> ConcurrentHashMap.newKeySet());
      cleared.retainAll(catalog.parts().stream().map(PartInfo::id).collect(Collectors.toSet()));
      long rows =
          deleter.delete(
              new RowDeleter.Job(
                  part -> part.day() >= first && part.day() < end,
                  block -> expiredRows(block, period),
                  cleared,
                  () -> false));
      if (rows > 0) {
        LOG.log(
            INFO,
            "dropped "
                + rows
                + " rows from before "
                + LocalDate.ofEpochDay(end)
                + ", by their streams' retention");
      }
      from = end;
    }
  }

  private int[] expiredRows(Block block, Duration longestExpired) {
    Column streams = block.column(Fields.STREAM);
    char[] codes =
        streams instanceof DictionaryColumn dictionary
            ? dictionary.codes()
            : new char[block.rows()];
    boolean[] expired = new boolean[block.rows()];
    Slice stream = new Slice();
    for (int row = 0; row < block.rows(); row++) {
      if (row > 0 && codes[row] == codes[row - 1]) {
        expired[row] = expired[row - 1];
      } else {
        streams.read(row, stream);
        expired[row] = policy.keep(block.tenant(), stream).compareTo(longestExpired) <= 0;
      }
    }
    return IntStream.range(0, block.rows()).filter(row -> expired[row]).toArray();
  }
}
