package dev.cordwood.query.scan;

import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What the scans of a query and its subqueries have done so far. Any thread may read it. */
public final class ScanCounters {
  /** One figure. */
  public enum Counter {
    /** Blocks that days, parts, streams and times did not rule out. */
    BLOCKS_LISTED,
    /** Of those, the blocks that bounds, token filters or missing fields ruled out. */
    BLOCKS_PRUNED,
    /** Of those, the blocks that could not reach the limit of a sort. */
    BLOCKS_OUTRANKED,
    BLOCKS_SCANNED,
    ROWS_SCANNED,
    ROWS_FOUND,
    /** The size of the token filters that were probed, though a probe reads only a page of one. */
    TOKEN_FILTER_BYTES,
    VALUES_READ,
    VALUE_BYTES_READ,
    /** The heap that the values took once decoded. */
    VALUE_BYTES_DECODED,
    TIMES_READ,
    TIME_BYTES_READ
  }

  private final LongAdder[] counts =
      Stream.generate(LongAdder::new).limit(Counter.values().length).toArray(LongAdder[]::new);

  @SuppressWarnings("EnumOrdinal") // An index that never leaves this class.
  public long get(Counter counter) {
    return counts[counter.ordinal()].sum();
  }

  @SuppressWarnings("EnumOrdinal")
  public void add(Counter counter, long amount) {
    counts[counter.ordinal()].add(amount);
  }
}
