package dev.cordwood.storage;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.catalog.Catalog;
import dev.cordwood.storage.memtable.Memtable;
import dev.cordwood.storage.part.PartInfo;
import dev.cordwood.storage.task.WorkTally;
import java.time.LocalDate;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The state of a {@link Storage} at one moment. Taking it reads no part.
 *
 * @param days the days that have parts, oldest first
 * @param unflushedDays the days that have rows in the memtables
 */
public record StorageStats(
    List<Day> days,
    SortedSet<LocalDate> unflushedDays,
    long memtableRows,
    long memtableBytes,
    long freeDiskBytes,
    long totalDiskBytes,
    boolean readOnly,
    int runningMerges,
    Work flushes,
    Work merges) {

  /**
   * One day's parts.
   *
   * @param textBytes the size of the values before encoding
   */
  public record Day(LocalDate date, int parts, long rows, long fileBytes, long textBytes) {}

  /** Totals since the start: how many ended, what they wrote, and how long they took. */
  public record Work(long count, long rows, long bytes, long nanos) {
    static Work of(WorkTally.Totals totals) {
      return new Work(totals.count(), totals.rows(), totals.bytes(), totals.nanos());
    }
  }

  static StorageStats of(
      Catalog catalog, boolean readOnly, int runningMerges, WorkTally flushes, WorkTally merges) {
    List<Memtable> memtables = catalog.memtables();
    SortedSet<LocalDate> unflushed = new TreeSet<>();
    memtables.forEach(memtable -> memtable.batches().forEach(batch -> addDays(batch, unflushed)));
    var space = catalog.folder().disk().space(catalog.folder().root());
    return new StorageStats(
        PartInfo.byDay(catalog.parts()).values().stream().map(StorageStats::dayOf).toList(),
        unflushed,
        memtables.stream().mapToLong(Memtable::rows).sum(),
        memtables.stream().mapToLong(Memtable::retainedBytes).sum(),
        space.free(),
        space.total(),
        readOnly,
        runningMerges,
        Work.of(flushes.totals()),
        Work.of(merges.totals()));
  }

  private static void addDays(RowBatch batch, SortedSet<LocalDate> days) {
    int first = PartInfo.dayOf(batch.timeRange().min());
    days.add(LocalDate.ofEpochDay(first));
    if (PartInfo.dayOf(batch.timeRange().max()) != first) {
      for (long time : batch.times()) {
        days.add(LocalDate.ofEpochDay(PartInfo.dayOf(time)));
      }
    }
  }

  private static Day dayOf(List<PartInfo> parts) {
    return new Day(
        LocalDate.ofEpochDay(parts.getFirst().day()),
        parts.size(),
        parts.stream().mapToLong(PartInfo::rows).sum(),
        parts.stream().mapToLong(PartInfo::fileBytes).sum(),
        parts.stream().mapToLong(PartInfo::textBytes).sum());
  }
}
