package dev.cordwood.storage;

import dev.cordwood.storage.block.RetentionRule;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.LocalDisk;
import dev.cordwood.storage.merge.MergeScheduler;
import dev.cordwood.storage.retention.RetentionPolicy;
import dev.cordwood.storage.write.WritePath;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;

/** How a {@link Storage} behaves. Each {@code with} method returns a changed copy. */
public final class StorageOptions implements Cloneable {
  private static final Duration UNLIMITED = ChronoUnit.MILLENNIA.getDuration();
  private static final long LARGEST_MEMTABLE = 48 << 20;
  private static final long MOST_FOR_A_MERGE = 32 << 20;

  private Duration retention = Duration.ofDays(7);
  private Duration futureRetention = Duration.ofDays(2);
  private Duration maxBackfillAge = UNLIMITED;
  private List<RetentionRule> retentionRules = List.of();
  private long maxDataBytes = Long.MAX_VALUE;
  private double maxDiskShare = 1;
  private long memoryBytes = Runtime.getRuntime().maxMemory() / 4;
  private long memtableBytes = LARGEST_MEMTABLE;
  private Duration memtableAge = Duration.ofMinutes(1);
  long minFreeDiskBytes = 10_000_000;
  Duration snapshotAge = UNLIMITED;
  int blockRows = 8192;
  Clock clock = Clock.systemUTC();
  Disk disk = new LocalDisk();

  private StorageOptions() {}

  public static StorageOptions defaults() {
    return new StorageOptions();
  }

  /** How long rows are kept. A day is dropped once all of it is older. */
  public StorageOptions withRetention(Duration age) {
    return with(copy -> copy.retention = age);
  }

  /** How far ahead of the clock a row's time may be. */
  public StorageOptions withFutureRetention(Duration lead) {
    return with(copy -> copy.futureRetention = lead);
  }

  /** How old a row may be when it arrives, if that is less than its retention. */
  public StorageOptions withMaxBackfillAge(Duration age) {
    return with(copy -> copy.maxBackfillAge = age);
  }

  /** Exceptions to the retention. The first rule that matches a stream decides. */
  public StorageOptions withRetentionRules(List<RetentionRule> rules) {
    return with(copy -> copy.retentionRules = List.copyOf(rules));
  }

  /** Beyond this size of all parts the oldest days are dropped, though never the last two. */
  public StorageOptions withMaxDataBytes(long bytes) {
    return with(copy -> copy.maxDataBytes = bytes);
  }

  /** Like {@link #withMaxDataBytes}, for the share of the whole file system that is in use. */
  public StorageOptions withMaxDiskUsagePercent(double percent) {
    return with(copy -> copy.maxDiskShare = percent / 100);
  }

  /** With less free space than this, appends fail and no merge starts. */
  public StorageOptions withMinFreeDiskBytes(long bytes) {
    return with(copy -> copy.minFreeDiskBytes = bytes);
  }

  /** Snapshots of days that are older than this are deleted. */
  public StorageOptions withSnapshotAge(Duration age) {
    return with(copy -> copy.snapshotAge = age);
  }

  /** The most heap for memtables and merges together. They take only {@link #memoryInUse}. */
  public StorageOptions withMemoryBytes(long bytes) {
    return with(copy -> copy.memoryBytes = bytes);
  }

  /** The heap that memtables and merges take when all are at their fullest. */
  public long memoryInUse() {
    return 2 * writeLimits().memtableBytes() + MergeScheduler.THREADS * mergeLimits().memoryBytes();
  }

  /**
   * The most heap that fills a memtable. Rows take up to twice this before writers have to wait.
   */
  public StorageOptions withMemtableBytes(long bytes) {
    if (bytes < 1) {
      throw new IllegalArgumentException("a memtable cannot have " + bytes + " bytes");
    }
    return with(copy -> copy.memtableBytes = bytes);
  }

  /** How long rows stay in a memtable that does not fill. They are durable all the while. */
  public StorageOptions withMemtableAge(Duration age) {
    return with(copy -> copy.memtableAge = age);
  }

  /** The most rows in a new block. */
  public StorageOptions withBlockRows(int rows) {
    if (rows < 1 || rows > Column.MAX_ROWS) {
      throw new IllegalArgumentException("a block cannot have " + rows + " rows");
    }
    return with(copy -> copy.blockRows = rows);
  }

  /** The clock that retention goes by. */
  public StorageOptions withClock(Clock time) {
    return with(copy -> copy.clock = time);
  }

  WritePath.Limits writeLimits() {
    return new WritePath.Limits(
        Math.clamp(memoryBytes * 3 / 8, 1, memtableBytes), memtableAge, blockRows);
  }

  MergeScheduler.Limits mergeLimits() {
    return new MergeScheduler.Limits(
        blockRows, Math.min(memoryBytes / 4 / MergeScheduler.THREADS, MOST_FOR_A_MERGE));
  }

  RetentionPolicy retentionPolicy() {
    return new RetentionPolicy(
        retention, futureRetention, maxBackfillAge, retentionRules, maxDataBytes, maxDiskShare);
  }

  StorageOptions withDisk(Disk files) {
    return with(copy -> copy.disk = files);
  }

  private StorageOptions with(Consumer<StorageOptions> change) {
    try {
      StorageOptions copy = (StorageOptions) super.clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
