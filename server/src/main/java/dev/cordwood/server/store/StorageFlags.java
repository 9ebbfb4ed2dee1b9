package dev.cordwood.server.store;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.storage.StorageOptions;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Option;

/** Where logs are kept, and for how long. */
public final class StorageFlags {
  @Option(names = "-storageDataPath", description = "The data folder.")
  Path path = Path.of("cordwood-data");

  @Option(
      names = "-retentionPeriod",
      converter = Converters.Retention.class,
      description = "How long logs are kept: at least 1d. A bare number counts months.")
  Duration retention = Duration.ofDays(7);

  @Option(
      names = "-futureRetention",
      converter = Converters.Retention.class,
      description = "How far ahead of the clock a log's time may be.")
  Duration futureRetention = Duration.ofDays(2);

  public Path path() {
    return path;
  }

  /** Storage takes at most 40% of the memory budget. */
  public StorageOptions options(long memoryBudget) {
    return StorageOptions.defaults()
        .withRetention(retention)
        .withFutureRetention(futureRetention)
        .withMemoryBytes(memoryBudget / 5 * 2);
  }
}
