package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Collector;
import dev.cordwood.query.exec.Execution;
import dev.cordwood.query.exec.MemoryBudget;
import dev.cordwood.query.exec.SpillFile;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One lane's table, which spills when it outgrows its share of memory: its groups go to disk as
 * partial batches, in partitions by the hash of their keys, and it starts empty again. A partition
 * that is still too large is split again at the next level, by other bits of the hash.
 */
final class GroupBuffer implements Collector {
  static final int PARTITIONS = 64;

  private static final int PARTITION_BITS = Integer.numberOfTrailingZeros(PARTITIONS);
  private static final int LEVELS = 4;

  /** A larger table is merged in steps, between which the query can be stopped. */
  private static final long MOST_ABSORBED_BYTES = 32 << 20;

  private final GroupPlan plan;
  private final int level;
  private final SpillFile file;
  private final MemoryBudget.Reservation memory;
  private final List<List<SpillFile.Page>> spilled =
      Stream.<List<SpillFile.Page>>generate(ArrayList::new).limit(PARTITIONS).toList();
  private final Deque<Runnable> backlog = new ArrayDeque<>();
  private GroupTable table;
  private volatile int groups;

  /** At level zero it takes rows; at the others, partial batches. */
  GroupBuffer(GroupPlan plan, int level, Execution execution) {
    this.plan = plan;
    this.level = level;
    this.file = execution.spillFile();
    this.memory = execution.reserve("the state of one group of stats");
    this.table = new GroupTable(plan);
  }

  /** At least so many distinct groups were seen. Any thread may ask. */
  int groups() {
    return groups;
  }

  GroupTable table() {
    return table;
  }

  @Override
  public void accept(Batch batch) {
    if (level == 0) {
      table.add(batch);
    } else {
      table.merge(batch);
    }
    groups = table.size();
  }

  /**
   * Takes over another's groups at once, or returns false if they are many or memory is short. The
   * table may then have begun {@linkplain #isSpilling to spill}.
   */
  boolean absorb(GroupBuffer other) {
    long bytes = other.table.retainedBytes();
    if (bytes > MOST_ABSORBED_BYTES || !memory.tryResize(table.retainedBytes() + bytes)) {
      return false;
    }
    table.absorb(other.table);
    other.release();
    chargeOrSpill();
    return true;
  }

  /** Takes partial batches at any level. */
  Collector merging() {
    return new Collector() {
      @Override
      public void accept(Batch partial) {
        table.merge(partial);
      }

      @Override
      public boolean catchUp() {
        return GroupBuffer.this.catchUp();
      }
    };
  }

  @Override
  public boolean catchUp() {
    if (isSpilling()) {
      backlog.remove().run();
      return true;
    }
    chargeOrSpill();
    return isSpilling();
  }

  /** Whether {@link #catchUp} has work to do. */
  boolean isSpilling() {
    return !backlog.isEmpty();
  }

  private void chargeOrSpill() {
    if (table.size() < 2 || level == LEVELS) {
      // Splitting cannot help. It takes as much again to merge the state or to print it.
      memory.resize(2 * table.retainedBytes());
    } else if (!memory.tryResize(table.retainedBytes())) {
      spill();
    }
  }

  /** Starts to move all groups to disk, which {@link #catchUp} carries out. */
  void spill() {
    byte[] partitions = new byte[table.size()];
    for (int[] ids : table.pieces()) {
      backlog.add(() -> findPartitions(ids, partitions));
    }
    for (int each = 0; each < PARTITIONS; each++) {
      int partition = each;
      backlog.add(
          () -> {
            int[] ids =
                IntStream.range(0, partitions.length)
                    .filter(id -> partitions[id] == partition)
                    .toArray();
            for (int[] piece : table.pieces(ids)) {
              backlog.addFirst(() -> spilled.get(partition).add(file.write(table.partial(piece))));
            }
          });
    }
    backlog.add(this::release);
  }

  private void findPartitions(int[] ids, byte[] partitions) {
    List<Column> keys = table.keys(ids);
    Slice value = new Slice();
    for (int row = 0; row < ids.length; row++) {
      long hash = 0;
      for (Column key : keys) {
        key.read(row, value);
        hash = 31 * hash + Bytes.hash(value.bytes(), value.from(), value.to());
      }
      // The tables themselves use the low bits.
      partitions[ids[row]] =
          (byte) ((hash << (level * PARTITION_BITS)) >>> (Long.SIZE - PARTITION_BITS));
    }
  }

  boolean hasSpilled() {
    return spilled.stream().anyMatch(pages -> !pages.isEmpty());
  }

  List<SpillFile.Page> pages(int partition) {
    return spilled.get(partition);
  }

  /** Drops the groups that are in memory. */
  void release() {
    table = new GroupTable(plan);
    memory.release();
  }
}
