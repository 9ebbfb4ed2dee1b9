package dev.cordwood.query.filter;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.NumberColumn;

/** A test of one field. Its cost is about the bytes to decode, weighted by the test's effort. */
record FieldFilter(String field, ColumnScan scan, long cost) implements RowFilter {
  /** What a column is taken to weigh while its size is unknown. */
  static final int USUAL_BYTES = 10_000;

  static RowFilter of(String field, ColumnScan scan) {
    if (scan.test().judgePresent() == Verdict.of(scan.matchesEmpty())) {
      return Settled.of(scan.matchesEmpty());
    }
    // Time and stream filters go first: they tend to settle whole blocks, or runs of rows.
    return new FieldFilter(field, scan, Fields.isReserved(field) ? 0 : cost(scan, USUAL_BYTES));
  }

  /** The rows that have the field. */
  static RowFilter present(String field) {
    return of(field, new ColumnScan(LengthRange.NOT_EMPTY));
  }

  private static long cost(ColumnScan scan, long valueBytes) {
    return valueBytes
        * switch (scan.test().effort()) {
          case GLANCE -> 2;
          case SEARCH -> 3;
          case PARSE -> 5;
        };
  }

  @Override
  public RowFilter within(Block block) {
    if (scan.test() instanceof TimeWindow) {
      TimeRange times = block.timeRange();
      var bounds = new ColumnSummary.Bounds(NumberColumn.Kind.TIME, 0, times.min(), times.max());
      return Settled.orElse(
          scan.judgePresent(bounds), new FieldFilter(field, scan, cost(scan, block.rows())));
    }
    ColumnSummary summary = block.summary(field);
    if (summary == null) {
      return Settled.of(scan.matchesEmpty());
    }
    Verdict present = scan.judgePresent(summary.bounds());
    if (present == Verdict.SOME && !mayHaveClues(block)) {
      present = Verdict.NONE;
    }
    boolean absentAgree =
        summary.presentRows() == block.rows() || present == Verdict.of(scan.matchesEmpty());
    long blockCost = Fields.isReserved(field) ? 0 : cost(scan, summary.valueBytes());
    return Settled.orElse(
        absentAgree ? present : Verdict.SOME, new FieldFilter(field, scan, blockCost));
  }

  private boolean mayHaveClues(Block block) {
    for (Clue clue : scan.clues()) {
      if (!clue.mayBeIn(block, field)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    return count == 0 ? 0 : scan.keep(columns.column(field), rows, count);
  }
}
