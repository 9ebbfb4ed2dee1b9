package dev.cordwood.server.metrics;

import dev.cordwood.storage.Storage;
import dev.cordwood.storage.StorageStats;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Storage's state, under the names that VictoriaLogs's dashboards and alerts read. */
final class StorageMeters {
  private static final String MEMORY = "storage/inmemory";
  private static final String DISK = "storage/small";

  private final Storage storage;
  private final Meters meters;

  private StorageMeters(Storage storage, Meters meters) {
    this.storage = storage;
    this.meters = meters;
  }

  static void register(Storage storage, Path folder, Meters meters) {
    StorageMeters own = new StorageMeters(storage, meters);
    own.addSpace(folder.toString());
    own.addContent();
    own.addWork(MEMORY, StorageStats::flushes);
    own.addWork(DISK, StorageStats::merges);
  }

  /** Times the flushes and merges from now on. */
  static void observeWork(Storage storage, MeterRegistry registry) {
    storage.onWork(work -> record(work, MEMORY, registry), work -> record(work, DISK, registry));
  }

  private static void record(StorageStats.Work work, String type, MeterRegistry registry) {
    Timer.builder("vl_merge_duration")
        .description("How long flushes and merges took")
        .tag("type", type)
        .publishPercentiles(0.5, 0.9, 0.99)
        .register(registry)
        .record(work.nanos(), TimeUnit.NANOSECONDS);
    DistributionSummary.builder("vl_merge_bytes")
        .description("How much flushes and merges wrote")
        .tag("type", type)
        .publishPercentiles(0.5, 0.9, 0.99)
        .register(registry)
        .record((double) work.bytes());
  }

  private void addSpace(String path) {
    gauge(
        "vl_free_disk_space_bytes",
        "Free space on the data folder's file system",
        StorageStats::freeDiskBytes,
        "path",
        path);
    gauge(
        "vl_total_disk_space_bytes",
        "The size of the data folder's file system",
        StorageStats::totalDiskBytes,
        "path",
        path);
    gauge(
        "vl_storage_is_read_only",
        "1 while writes are refused for lack of space",
        stats -> stats.readOnly() ? 1 : 0,
        "path",
        path);
  }

  private void addContent() {
    gauge("vl_partitions", "UTC days that have logs", StorageMeters::days);
    gauge(
        "vl_data_size_bytes",
        "The size of all parts",
        total(StorageStats.Day::fileBytes),
        "type",
        "storage");
    gauge("vl_storage_parts", "Parts on disk", total(StorageStats.Day::parts), "type", DISK);
    String rows = "Stored rows, in memtables or in parts";
    gauge("vl_storage_rows", rows, StorageStats::memtableRows, "type", MEMORY);
    gauge("vl_storage_rows", rows, total(StorageStats.Day::rows), "type", DISK);
    gauge(
        "vl_pending_rows",
        "Rows that are in the write-ahead log and in no part yet",
        StorageStats::memtableRows,
        "type",
        "storage");
    gauge(
        "vl_compressed_data_size_bytes",
        "The size of parts",
        total(StorageStats.Day::fileBytes),
        "type",
        DISK);
    gauge(
        "vl_uncompressed_data_size_bytes",
        "The size of the parts' values before encoding",
        total(StorageStats.Day::textBytes),
        "type",
        DISK);
    gauge("cordwood_memtable_bytes", "The heap that memtables take", StorageStats::memtableBytes);
    gauge("vl_active_merges", "Merges that are running", StorageStats::runningMerges, "type", DISK);
  }

  private void addWork(String type, Function<StorageStats, StorageStats.Work> kind) {
    Supplier<StorageStats.Work> work = () -> kind.apply(storage.stats());
    String what = "flushes (" + MEMORY + ") and merges (" + DISK + ")";
    meters.counter("vl_merges", "Finished " + what, () -> work.get().count(), "type", type);
    meters.counter(
        "vl_rows_merged", "Rows written by " + what, () -> work.get().rows(), "type", type);
  }

  private void gauge(String name, String help, ToLongFunction<StorageStats> value, String... tags) {
    meters.gauge(name, help, () -> value.applyAsLong(storage.stats()), tags);
  }

  private static ToLongFunction<StorageStats> total(ToLongFunction<StorageStats.Day> value) {
    return stats -> stats.days().stream().mapToLong(value).sum();
  }

  private static long days(StorageStats stats) {
    return Stream.concat(
            stats.days().stream().map(StorageStats.Day::date), stats.unflushedDays().stream())
        .distinct()
        .count();
  }
}
