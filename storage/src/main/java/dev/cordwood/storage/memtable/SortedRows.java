package dev.cordwood.storage.memtable;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.part.BlockRows;
import dev.cordwood.storage.part.PartInfo;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows of some batches, ordered by day, tenant, stream, time and arrival, block by block. */
public final class SortedRows {
  private static final int LONGEST_INSERTION_SORT = 16;

  private final BatchSource[] sources;
  private final long[] times;

  /** Each row's source number above its row number. */
  private final long[] rows;

  private int next;

  public SortedRows(List<RowBatch> batches) {
    sources = batches.stream().map(BatchSource::new).toArray(BatchSource[]::new);
    int total = batches.stream().mapToInt(RowBatch::rows).sum();
    times = new long[total];
    rows = new long[total];

    // A run is one stream's rows of one day. Only the runs' keys need comparing as text.
    BytesTable runs = new BytesTable();
    int[] runOf = new int[total];
    int start = 0;
    for (RowBatch batch : batches) {
      findRuns(batch, runs, runOf, start);
      start += batch.rows();
    }
    int[] cursor = new int[runs.size()];
    for (int run : runOf) {
      cursor[run]++;
    }
    int[] order = sortedIds(runs);
    start = 0;
    for (int run : order) {
      int length = cursor[run];
      cursor[run] = start;
      start += length;
    }
    for (int source = 0, i = 0; source < sources.length; source++) {
      long[] sourceTimes = sources[source].times();
      for (int row = 0; row < sourceTimes.length; row++) {
        int at = cursor[runOf[i++]]++;
        times[at] = sourceTimes[row];
        rows[at] = (long) source << Character.SIZE | row;
      }
    }
    start = 0;
    for (int run : order) {
      sortByTime(start, cursor[run]);
      start = cursor[run];
    }
  }

  private static void findRuns(RowBatch batch, BytesTable runs, int[] runOf, int start) {
    int streams = batch.streams().entries().size();
    int[] lastRun = new int[streams];
    int[] lastDay = new int[streams];
    Arrays.fill(lastDay, Integer.MIN_VALUE);
    ByteBuilder key = new ByteBuilder();
    for (int row = 0; row < batch.rows(); row++) {
      int stream = batch.streams().codes()[row];
      int day = PartInfo.dayOf(batch.times()[row]);
      if (day != lastDay[stream]) {
        // Big-endian, so that the keys sort as bytes.
        key.clear();
        key.appendInt(Integer.reverseBytes(day ^ Integer.MIN_VALUE));
        key.appendLong(Long.reverseBytes(batch.tenant().pack()));
        batch.streams().appendTo(row, key);
        lastRun[stream] = runs.add(key.array(), 0, key.length());
        lastDay[stream] = day;
      }
      runOf[start + row] = lastRun[stream];
    }
  }

  private static int[] sortedIds(BytesTable table) {
    byte[] data = table.data();
    int[] at = table.offsets();
    return IntStream.range(0, table.size())
        .boxed()
        .sorted((a, b) -> Arrays.compareUnsigned(data, at[a], at[a + 1], data, at[b], at[b + 1]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** A stable merge sort that does next to nothing where rows came in order, as most do. */
  private void sortByTime(int from, int to) {
    if (to - from <= LONGEST_INSERTION_SORT) {
      insertionSort(from, to);
      return;
    }
    int middle = (from + to) >>> 1;
    sortByTime(from, middle);
    sortByTime(middle, to);
    int start = middle;
    while (start > from && times[start - 1] > times[middle]) {
      start--;
    }
    if (start == middle) {
      return;
    }
    long[] leftTimes = Arrays.copyOfRange(times, start, middle);
    long[] leftRows = Arrays.copyOfRange(rows, start, middle);
    for (int left = 0, right = middle, at = start; left < leftTimes.length; at++) {
      if (right < to && times[right] < leftTimes[left]) {
        times[at] = times[right];
        rows[at] = rows[right++];
      } else {
        times[at] = leftTimes[left];
        rows[at] = leftRows[left++];
      }
    }
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long time = times[i];
      long row = rows[i];
      int at = i;
      for (; at > from && times[at - 1] > time; at--) {
        times[at] = times[at - 1];
        rows[at] = rows[at - 1];
      }
      times[at] = time;
      rows[at] = row;
    }
  }

  public boolean hasNext() {
    return next < rows.length;
  }

  /** The day of the next block. */
  public int nextDay() {
    return PartInfo.dayOf(times[next]);
  }

  public BlockRows nextBlock(int capacity) {
    int day = nextDay();
    BlockRows block = new BlockRows(nextSource().batch().tenant(), capacity);
    do {
      block.add(nextSource(), (char) rows[next]);
      next++;
    } while (hasNext() && nextDay() == day && block.accepts(nextSource().batch().tenant()));
    return block;
  }

  private BatchSource nextSource() {
    return sources[(int) (rows[next] >>> Character.SIZE)];
  }
}
