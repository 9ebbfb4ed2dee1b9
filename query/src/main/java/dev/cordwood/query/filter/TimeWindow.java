package dev.cordwood.query.filter;

import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.NumberColumn;

/** The {@code _time} filter. After a pipe, the field may hold any text. */
record TimeWindow(TimeRange range) implements ValueTest {
  @Override
  public boolean matches(byte[] bytes, int from, int to) {
    long time = Timestamps.parse(bytes, from, to);
    return time != Timestamps.INVALID && range.contains(time);
  }

  @Override
  public Effort effort() {
    return Effort.PARSE;
  }

  @Override
  public NumberSpan span(NumberColumn.Kind kind, int scale) {
    return kind == NumberColumn.Kind.TIME
        ? new NumberSpan(range.min(), range.max(), NumberSpan.Fit.EXACT)
        : NumberSpan.EMPTY;
  }
}
