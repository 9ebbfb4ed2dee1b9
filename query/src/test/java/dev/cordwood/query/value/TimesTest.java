package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.column.Rfc3339;
import java.time.ZoneId;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimesTest {
  private static final ZoneId INDIA = ZoneId.of("Asia/Kolkata");

  private static String shown(long nanos) {
    return nanos == Timestamps.INVALID ? null : Rfc3339.format(nanos);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "999, 999ns",
    "1001500, 1ms1µs500ns",
    "-1500000000, -1.5s",
    "694861001000000, 1w1d1h1m1.001s",
    "60000000500, 1m500ns"
  })
  void formatsDurations(long nanos, String text) {
    assertThat(Durations.format(nanos)).isEqualTo(text);
  }

  @Property(seed = "1")
  void durationsSurviveFormatting(@ForAll long nanos) {
    Assume.that(nanos != 0 && nanos != Durations.INVALID);
    assertThat(Durations.parse(Durations.format(nanos))).isEqualTo(nanos);
  }

  @Test
  void endlessDurationsStopAtTheLongest() {
    assertThat(Durations.parse("300y")).isEqualTo(Long.MAX_VALUE);
    assertThat(Durations.parse("-99999999999999999999999s")).isEqualTo(-Long.MAX_VALUE);
  }

  @ParameterizedTest
  @CsvSource({
    "2026-01-05T10:20:30.25Z, 2026-01-05T10:20:30.25Z",
    "2026-01-05 10:20:30-0130, 2026-01-05T11:50:30Z",
    "2026-01-05T10:20:30, 2026-01-05T04:50:30Z",
    "1969-12-31T23:59:59.5Z, 1969-12-31T23:59:59.5Z",
    "2026-02-30T10:20:30Z,",
    "2026-01-05T10:20:30.Z,",
    "2026-01-05T10:20:30+02,",
    "1600-01-05T10:20:30Z,",
    "2300-01-05T10:20:30Z,"
  })
  void readsRfc3339(String text, String time) {
    assertThat(shown(Timestamps.parse(text.getBytes(UTF_8), 0, text.length(), INDIA)))
        .isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource({
    "1767608430.123456789, 2026-01-05T10:20:30.123456789Z",
    "1767608430123, 2026-01-05T10:20:30.123Z",
    "1767608430123456.7, 2026-01-05T10:20:30.1234567Z",
    "1767608430123456789, 2026-01-05T10:20:30.123456789Z",
    "1.76760843e9, 2026-01-05T10:20:30Z",
    "4102444800, 2100-01-01T00:00:00Z",
    "-1, 1969-12-31T23:59:59Z",
    "1.,",
    "1e999,",
    "'',"
  })
  void readsUnixTimes(String text, String time) {
    assertThat(shown(Timestamps.parseUnix(text.getBytes(UTF_8), 0, text.length()))).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource({
    "2026, 2025-12-31T18:30:00Z",
    "2026-01-12T13Z, 2026-01-12T13:00:00Z",
    "now, 1970-01-02T00:00:00Z",
    "1h30m, 1970-01-01T22:30:00Z",
    "now-1D, 1970-01-01T00:00:00Z",
    "-60, 1970-01-01T23:59:00Z",
    "123, 1970-01-01T00:02:03Z",
    "1234,",
    "5M,",
    "12:00,",
    "2026-13-01,",
    "now-,",
    "2026-01-05+19:00,"
  })
  void readsArguments(String text, String time) {
    TimeRange range = TimeLiterals.parse(text, Durations.DAY, INDIA);
    assertThat(range == null ? null : shown(range.min())).isEqualTo(time);
  }
}
