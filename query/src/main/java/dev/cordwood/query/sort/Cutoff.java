package dev.cordwood.query.sort;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.scan.BlockRanking;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.storage.block.Block;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The best ranks that any lane of a sort with a limit has seen in its first key. Once there are
 * enough of them, a row or a block with a worse rank than all of these need not be looked at.
 */
public final class Cutoff implements BlockRanking {
  private static final int MOST_RANKS = 1 << 18;

  private final SortKey key;
  private final int wanted;

  /** A binary heap with the worst rank first. */
  private long[] heap = new long[0];

  private int size;
  private volatile long cutoff = Long.MAX_VALUE;

  private Cutoff(SortKey key, int wanted) {
    this.key = key;
    this.wanted = wanted;
  }

  /** Null if the sort has no single, small enough page. */
  public static @Nullable Cutoff of(Ordering ordering) {
    return ordering.partitionBy().isEmpty()
            && !ordering.keys().isEmpty()
            && ordering.kept() <= MOST_RANKS
        ? new Cutoff(ordering.keys().getFirst(), (int) ordering.kept())
        : null;
  }

  public String field() {
    return key.field();
  }

  @Override
  public long bestRank(Block block) {
    return Ranks.best(block, key);
  }

  @Override
  public long cutoff() {
    return cutoff;
  }

  /** Takes note of a batch's rows, and selects those that may still be among the best. */
  Batch narrow(Batch batch, Ranks ranker) {
    long[] ranks = ranker.of(batch, batch.column(key.field()), key.descending());
    long worst = cutoff;
    int last = batch.count() - 1;
    while (last >= 0 && ranks[last] > worst) {
      last--;
    }
    if (last >= 0) {
      worst = offer(ranks, last);
    }
    int[] rows = new int[last + 1];
    int count = 0;
    for (int i = 0; i <= last; i++) {
      rows[count] = batch.rows()[i];
      count += ranks[i] <= worst ? 1 : 0;
    }
    return batch.select(rows, count);
  }

  private synchronized long offer(long[] ranks, int last) {
    // Rows mostly come in order of time, and the heap has least to do if the best come first.
    int step = key.descending() ? -1 : 1;
    for (int i = key.descending() ? last : 0; i >= 0 && i <= last; i += step) {
      if (size < wanted) {
        push(ranks[i]);
      } else if (ranks[i] < heap[0]) {
        replaceWorst(ranks[i]);
      }
    }
    cutoff = size < wanted ? Long.MAX_VALUE : heap[0];
    return cutoff;
  }

  private void push(long rank) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, Math.min(wanted, 2 * size + 16));
    }
    int at = size++;
    for (; at > 0 && heap[(at - 1) / 2] < rank; at = (at - 1) / 2) {
      heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = rank;
  }

  private void replaceWorst(long rank) {
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && heap[child + 1] > heap[child] ? 1 : 0;
      if (heap[child] <= rank) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = rank;
  }
}
