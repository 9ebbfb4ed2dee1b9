package dev.cordwood.storage;

import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.LocalDisk;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Consumer;

/** How a {@link Storage} behaves. Each {@code with} method returns a changed copy. */
public final class StorageOptions implements Cloneable {
  Duration retention = Duration.ofDays(7);
  Duration futureRetention = Duration.ofDays(2);
  long memtableBytes = Math.min(Runtime.getRuntime().maxMemory() / 10, 48 << 20);
  Duration memtableAge = Duration.ofMinutes(1);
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

  /** The heap that fills a memtable. Rows take up to twice this before writers have to wait. */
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
