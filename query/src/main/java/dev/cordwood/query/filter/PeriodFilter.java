package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import java.time.DayOfWeek;

/**
 * {@code day_range} and {@code week_range}: {@code _time + shift} is from {@code first} to {@code
 * last} nanoseconds into a period.
 */
record PeriodFilter(long period, long shift, long first, long last)
    implements RowFilter, ValueTest {
  PeriodFilter {
    shift = Math.floorMod(shift, period);
  }

  static PeriodFilter of(Filter.DayRange range) {
    return new PeriodFilter(Durations.DAY, range.offset(), range.first(), range.last());
  }

  static PeriodFilter of(Filter.WeekRange range) {
    // 1970 began on a Thursday.
    long shift = range.offset() % Durations.WEEK + startOf(DayOfWeek.THURSDAY);
    return new PeriodFilter(
        Durations.WEEK, shift, startOf(range.first()), startOf(range.last()) + Durations.DAY - 1);
  }

  private static long startOf(DayOfWeek day) {
    return (day.getValue() % 7) * Durations.DAY;
  }

  private long phase(long time) {
    long phase = Math.floorMod(time, period) + shift;
    return phase < period ? phase : phase - period;
  }

  private boolean contains(long time) {
    long phase = phase(time);
    return phase >= first && phase <= last;
  }

  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    long time = Timestamps.parse(bytes, from, to);
    return time != Timestamps.INVALID && contains(time);
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public RowFilter within(Block block) {
    TimeRange times = block.timeRange();
    long start = phase(times.min());
    long length = times.max() - times.min();
    if (length < 0 || length >= period - start) {
      return this;
    }
    return Settled.orElse(
        new NumberSpan(first, last, NumberSpan.Fit.EXACT).judge(start, start + length), this);
  }

  @Override
  public int keep(Columns columns, int[] rows, int count) {
    if (count == 0) {
      return 0;
    }
    Column column = columns.column(Fields.TIME);
    if (!(column instanceof NumberColumn times && times.kind() == NumberColumn.Kind.TIME)) {
      return new ColumnScan(this).keep(column, rows, count);
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += contains(times.values()[row]) && !times.isEmpty(row) ? 1 : 0;
    }
    return kept;
  }

  @Override
  public long cost() {
    return 2 * FieldFilter.USUAL_BYTES;
  }
}
