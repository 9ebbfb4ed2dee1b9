package dev.cordwood.server.select.request;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The limits on queries. */
public final class SearchFlags {
  @Option(
      names = "-search.maxQueryDuration",
      description = "How long a query may run. The argument timeout can only shorten it.")
  Duration maxDuration = Duration.ofSeconds(30);

  @Option(
      names = "-search.maxQueryLen",
      converter = Converters.Size.class,
      description = "The most bytes in a query; 0 for no limit.")
  long maxLength = 16 << 10;

  @Option(
      names = "-search.maxQueryTimeRange",
      description = "The widest range of times that a query may select; 0 for no limit.")
  Duration maxTimeRange = Duration.ZERO;

  // Running queries share the cores and the memory fairly; only the queue lets heavy ones hold up a
  // light one.
  @Option(
      names = "-search.maxConcurrentRequests",
      description = "How many queries run at once. The rest wait their turn.")
  int maxConcurrent = Math.clamp(2L * Runtime.getRuntime().availableProcessors(), 16, 64);

  @Option(names = "-search.maxQueueDuration", description = "How long a query waits for its turn.")
  Duration maxQueueDuration = Duration.ofSeconds(10);

  @Option(
      names = "-search.maxStalledRequests",
      description = "How many more queries may be open while they wait for slow readers.")
  int maxStalled = 16;

  @Option(
      names = "-search.maxStallDuration",
      description = "How long a reader may take nothing before its reply is cut off.")
  Duration maxStallDuration = Duration.ofHours(1);

  @Option(names = "-search.maxLiveTails", description = "How many live tails may be open.")
  int maxTails = 200;

  @Option(
      names = "-search.logSlowQueryDuration",
      description = "Queries that run longer than this are logged; 0 logs none.")
  Duration slowDuration = Duration.ofSeconds(5);

  @Option(
      names = "-search.allowPartialResponse",
      description =
          "Whether queries leave out damaged files and missing storage nodes by default, instead of failing.")
  boolean allowPartial;

  @Option(
      names = "-search.warmUp",
      description =
          "Whether to run sample queries after a start, so that the first real ones are fast.")
  boolean warmUp = true;

  public boolean warmsUp() {
    return warmUp;
  }

  public int maxTails() {
    return maxTails;
  }

  /** Throws {@link StartException} if a value makes no sense. */
  public void check() {
    if (maxConcurrent < 1) {
      throw new StartException("-search.maxConcurrentRequests must be at least 1");
    }
    if (maxStalled < 0) {
      throw new StartException("-search.maxStalledRequests cannot be negative");
    }
    if (!maxDuration.isPositive()) {
      throw new StartException("-search.maxQueryDuration must be more than 0");
    }
  }
}
