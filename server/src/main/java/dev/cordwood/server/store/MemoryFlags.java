package dev.cordwood.server.store;

import dev.cordwood.server.cli.Converters;
import dev.cordwood.server.cli.StartException;
import picocli.CommandLine.Option;

/** The one budget for ingestion, merges and queries. */
public final class MemoryFlags {
  @Option(
      names = "-memory.allowedPercent",
      description = "The share of the Java heap for ingestion, merges and queries together.")
  double allowedPercent = 60;

  @Option(
      names = "-memory.allowedBytes",
      converter = Converters.Size.class,
      description = "The same budget as a size. If it is not 0, it replaces the share.")
  long allowedBytes;

  /** The whole budget in bytes. It never exceeds what the heap can give. */
  public long bytes() {
    if (!(allowedPercent >= 1 && allowedPercent <= 100)) {
      throw new StartException("-memory.allowedPercent must be from 1 to 100");
    }
    long heap = Runtime.getRuntime().maxMemory();
    long wanted = allowedBytes > 0 ? allowedBytes : (long) (heap * allowedPercent / 100);
    return Math.min(wanted, heap / 5 * 4);
  }
}
