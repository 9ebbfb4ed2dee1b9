package dev.cordwood.query.parse;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.Durations;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TimeFilterTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  static Stream<Object[]> ranges() {
    return Queries.table(
        """
        5m => 2026-01-05T10:15:30Z 2026-01-05T10:20:29.999999999Z
        5m offset 1h => 2026-01-05T09:15:30Z 2026-01-05T09:20:29.999999999Z
        >1h offset 1h => open 2026-01-05T08:20:29.999999999Z
        offset 1d => open 2026-01-04T10:20:30Z
        >=now-1h => 2026-01-05T09:20:30Z open
        2024-02Z => 2024-02-01T00:00:00Z 2024-02-29T23:59:59.999999999Z
        2026-03-02:00 => 2026-03-01T02:00:00Z 2026-04-01T01:59:59.999999999Z
        2026-03-29 => 2026-03-28T23:00:00Z 2026-03-29T21:59:59.999999999Z
        <=2026-01-05T10:20:30.123Z => open 2026-01-05T10:20:30.123999999Z
        (2026Z, 2027Z) => 2026-01-01T00:00:00.000000001Z 2026-12-31T23:59:59.999999999Z
        [1767603600.5, 1767603601000] => 2026-01-05T09:00:00.5Z 2026-01-05T09:00:01.000999999Z
        [-2h, 2300-01-01] => 2026-01-05T08:20:30Z open
        """);
  }

  @ParameterizedTest
  @MethodSource("ranges")
  void resolvesToAbsoluteTimes(String text, String ends) {
    TimeRange range =
        ((Filter.Time) LogsQl.parseFilter("_time:" + text, Queries.NOW, BERLIN)).range();
    assertThat(end(range.min(), Long.MIN_VALUE) + " " + end(range.max(), Long.MAX_VALUE))
        .isEqualTo(ends);
  }

  private static String end(long time, long open) {
    return time == open ? "open" : Rfc3339.format(time);
  }

  @Test
  void daysWithoutAnOffsetAreLocal() {
    assertThat(LogsQl.parseFilter("_time:day_range[08:00, 18:00)", Queries.NOW, BERLIN))
        .isEqualTo(
            new Filter.DayRange(8 * Durations.HOUR, 18 * Durations.HOUR - 1, Durations.HOUR));
  }
}
