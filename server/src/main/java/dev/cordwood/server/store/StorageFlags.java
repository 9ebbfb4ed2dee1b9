package dev.cordwood.server.store;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import dev.cordwood.storage.StorageOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Option;

/** Where logs are kept, and for how long. */
public final class StorageFlags {
  static final String DEFAULT_PATH = "cordwood-data";

  @Option(names = "-storageDataPath", description = "The data folder.")
  Path path = Path.of(DEFAULT_PATH);

  @Option(
      names = "-retentionPeriod",
      converter = Converters.Retention.class,
      description = "How long logs are kept: at least 1d. A bare number counts months.")
  Duration retention = Duration.ofDays(7);

  @Option(
      names = "-retentionFilter",
      description =
          "Other times for some logs: {env=\"dev\"}:3d for streams, 12:0:30d for a tenant, or 12:0{env=\"dev\"}:3d. The first that matches decides.")
  List<String> retentionFilters = List.of();

  @Option(
      names = "-futureRetention",
      converter = Converters.Retention.class,
      description = "How far ahead of the clock a log's time may be.")
  Duration futureRetention = Duration.ofDays(2);

  @Option(
      names = "-maxBackfillAge",
      converter = Converters.Retention.class,
      description = "How old a log may be when it arrives; 0 for as old as it would be kept.")
  Duration maxBackfillAge = Duration.ZERO;

  @Option(
      names = "-retention.maxDiskSpaceUsageBytes",
      converter = Converters.Size.class,
      description = "Above this size of all logs, drop the oldest days, but never the last two.")
  long maxDataBytes;

  @Option(
      names = "-retention.maxDiskUsagePercent",
      description = "The same, for the share of the whole file system that is in use.")
  int maxDiskPercent;

  @Option(
      names = "-storage.minFreeDiskSpaceBytes",
      converter = Converters.Size.class,
      description = "With less free space than this, refuse writes until there is room.")
  long minFreeBytes = 10_000_000;

  @Option(
      names = "-snapshotsMaxAge",
      converter = Converters.Retention.class,
      description = "Delete snapshots that are older than this; 0 for never.")
  Duration snapshotAge = Duration.ofDays(3);

  public Path path() {
    return path;
  }

  public Duration retention() {
    return retention;
  }

  public Duration snapshotAge() {
    return snapshotAge;
  }

  /**
   * Storage takes at most 40% of the memory budget.
   *
   * @throws StartException if the flags make no sense
   */
  public StorageOptions options(long memoryBudget) {
    check();
    StorageOptions options =
        StorageOptions.defaults()
            .withRetention(retention)
            .withRetentionRules(retentionFilters.stream().map(RetentionFilters::parse).toList())
            .withFutureRetention(futureRetention)
            .withMinFreeDiskBytes(minFreeBytes)
            .withMemoryBytes(memoryBudget / 5 * 2);
    options = maxBackfillAge.isZero() ? options : options.withMaxBackfillAge(maxBackfillAge);
    options = maxDataBytes == 0 ? options : options.withMaxDataBytes(maxDataBytes);
    options = maxDiskPercent == 0 ? options : options.withMaxDiskUsagePercent(maxDiskPercent);
    return snapshotAge.isZero() ? options : options.withSnapshotAge(snapshotAge);
  }

  private void check() {
    if (path.toString().isEmpty()) {
      throw new StartException("-storageDataPath needs a folder");
    }
    if (retention.toDays() < 1) {
      throw new StartException(
          "-retentionPeriod must be at least 1d, since whole days are dropped");
    }
    if (maxDiskPercent < 0 || maxDiskPercent > 100) {
      throw new StartException("-retention.maxDiskUsagePercent must be from 1 to 100");
    }
    if (maxDataBytes != 0 && maxDiskPercent != 0) {
      throw new StartException(
          "set only one of -retention.maxDiskSpaceUsageBytes and -retention.maxDiskUsagePercent");
    }
  }
}
