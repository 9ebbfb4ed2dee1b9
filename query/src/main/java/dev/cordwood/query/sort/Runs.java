package dev.cordwood.query.sort;

import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.SpillFile;
import dev.cordwood.storage.bytes.BytesTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One lane's entries as sorted runs: in memory while they fit, then on disk. With a limit, it drops
 * the entries that are past it in their partitions, and learns from that which to refuse.
 */
final class Runs {
  /** Few enough to sort in the processor's cache, and within one turn. */
  private static final int MOST_UNSORTED = 1 << 15;

  private static final int LEAST_UNSORTED = 256;

  /** How many runs on disk become one, so that the last merge needs only so many pages at once. */
  private static final int FAN_IN = 32;

  private final long kept;
  private final SpillFile file;
  private final MemoryBudget.Reservation memory;

  private List<byte[]> unsorted = new ArrayList<>();
  private final List<List<byte[]>> inMemory = new ArrayList<>();
  private long entries;
  private long bytes;
  private long entriesAfterPruning;

  // The last entry that is still wanted in each partition that has all it needs.
  private final BytesTable fullPartitions = new BytesTable();
  private final List<byte[]> lastWanted = new ArrayList<>();

  /** By how often their entries have been merged. */
  private final List<List<DiskRun>> onDisk = new ArrayList<>();

  private @Nullable BooleanSupplier writing;

  Runs(long kept, Execution execution) {
    this.kept = kept;
    this.file = execution.spillFile();
    this.memory = execution.reserve("a sort");
  }

  /** Whether an entry that has its key can still be among the first of its partition. */
  boolean wants(byte[] entry) {
    int partition =
        lastWanted.isEmpty()
            ? -1
            : fullPartitions.find(entry, Entry.KEY, Entry.partitionEnd(entry));
    return partition < 0 || Entry.compare(entry, lastWanted.get(partition)) < 0;
  }

  void add(byte[] entry) {
    unsorted.add(entry);
    entries++;
    bytes += Entry.retainedBytes(entry);
    if (entries / 2 >= Math.max(kept, entriesAfterPruning) && entries >= LEAST_UNSORTED) {
      prune();
    } else if (unsorted.size() >= MOST_UNSORTED) {
      sort();
    }
  }

  /** Does a step of any spilling that is due. False if none is. */
  boolean spillSome() {
    if (writing == null && !memory.tryResize(bytes + fullPartitions.retainedBytes())) {
      startWriting(openInMemory(), 0);
      forget();
    }
    BooleanSupplier step = writing;
    return step != null && step.getAsBoolean();
  }

  private void startWriting(Entries source, int level) {
    DiskRun run = new DiskRun(file);
    writing =
        () -> {
          if (!run.writePage(source)) {
            writing = null;
            if (level == onDisk.size()) {
              onDisk.add(new ArrayList<>());
            }
            List<DiskRun> peers = onDisk.get(level);
            peers.add(run);
            if (peers.size() == FAN_IN) {
              startWriting(Entries.merging(peers.stream().map(DiskRun::open).toList()), level + 1);
              peers.clear();
            }
          }
          return true;
        };
  }

  /** Sorts what is not yet sorted. */
  void sort() {
    if (!unsorted.isEmpty()) {
      unsorted.sort(Entry::compare);
      inMemory.add(unsorted);
      unsorted = new ArrayList<>();
    }
  }

  private void prune() {
    Places all = new Places(openInMemory());
    forget();
    List<byte[]> survivors = new ArrayList<>();
    for (byte[] entry = all.next(); entry != null; entry = all.next()) {
      if (all.place() <= kept) {
        survivors.add(entry);
        bytes += Entry.retainedBytes(entry);
      }
      if (all.place() == kept) {
        fullPartitions.add(entry, Entry.KEY, Entry.partitionEnd(entry));
        lastWanted.add(entry);
      }
    }
    inMemory.add(survivors);
    entries = survivors.size();
    entriesAfterPruning = entries;
  }

  private void forget() {
    inMemory.clear();
    fullPartitions.clear();
    lastWanted.clear();
    entries = 0;
    entriesAfterPruning = 0;
    bytes = 0;
  }

  private Entries openInMemory() {
    sort();
    return Entries.merging(inMemory.stream().map(Entries::of).toList());
  }

  /** All entries, as often as asked. No spilling may be under way. */
  Entries open() {
    List<Entries> sources = new ArrayList<>(List.of(openInMemory()));
    onDisk.forEach(level -> level.forEach(run -> sources.add(run.open())));
    return Entries.merging(sources);
  }

  void release() {
    forget();
    memory.release();
  }
}
