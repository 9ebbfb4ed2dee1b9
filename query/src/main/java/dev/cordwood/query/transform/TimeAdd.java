package dev.cordwood.query.transform;

import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import java.time.ZoneId;
import java.util.Arrays;

/** {@code time_add}. A value that is no RFC 3339 time stays as it is. */
final class TimeAdd {
  private TimeAdd() {}

  static Rewrite of(Pipe.TimeAdd pipe, Allowance allowance) {
    ZoneId zone = ZoneId.systemDefault();
    return Rewrite.of(
        pipe.field(),
        batch -> {
          Column column = batch.column(pipe.field());
          if (column instanceof NumberColumn times && times.kind() == NumberColumn.Kind.TIME) {
            return allowance.keep(shifted(times, pipe.duration()));
          }
          return Compute.text(
              batch,
              column,
              allowance,
              (value, out) -> {
                long time = Timestamps.parse(value.bytes(), value.from(), value.to(), zone);
                if (time == Timestamps.INVALID) {
                  out.append(value);
                } else {
                  Rfc3339.append(Saturated.add(time, pipe.duration()), NumberColumn.TRIMMED, out);
                }
              });
        });
  }

  private static NumberColumn shifted(NumberColumn times, long duration) {
    long[] shifted = new long[times.size()];
    byte[] formats = null;
    for (int row = 0; row < shifted.length; row++) {
      shifted[row] = Saturated.add(times.values()[row], duration);
      if (times.isEmpty(row)) {
        if (formats == null) {
          formats = new byte[shifted.length];
          Arrays.fill(formats, NumberColumn.TRIMMED);
        }
        formats[row] = NumberColumn.ABSENT;
      }
    }
    return new NumberColumn(
        NumberColumn.Kind.TIME, shifted, 0, formats, NumberColumn.TRIMMED, shifted.length);
  }
}
