package dev.cordwood.server.ingest.time;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;

class TimeReaderTest {
  private final TimeReader reader =
      new TimeReader(
          Clock.fixed(Instant.parse("2026-06-01T00:00:00Z"), ZoneId.of("Europe/Berlin")));

  private String read(String time) {
    byte[] text = time.getBytes(UTF_8);
    long nanos = reader.read(text, 0, text.length);
    return nanos == TimeReader.INVALID
        ? TimeReader.explain(time)
        : Instant.EPOCH.plusNanos(nanos).toString();
  }

  private void assertAll(String expected, String... spellings) {
    assertThat(List.of(spellings))
        .allSatisfy(time -> assertThat(read(time)).as(time).startsWith(expected));
  }

  @Test
  void readsTheCommonSpellingsOfOneMoment() {
    assertAll(
        "2026-01-15T13:00:00Z",
        "2026-01-15T13:00:00Z",
        " 2026-01-15t13:00:00z ",
        "2026-01-15 14:00:00",
        "2026-01-15T14:00",
        "2026-01-15T14:00:00+01",
        "2026-01-15 14:00:00 +01",
        "2026-01-15 14:00:00 +0100",
        "2026-01-15 14:00:00 +0100 CET",
        "2026-01-15T14:00:00+01:00[Europe/Berlin]",
        "2026-01-15 13:00:00 UTC",
        "2026-01-15 08:00:00 EST",
        "2026/1/15 14:00:00",
        "20260115T130000Z",
        "15.01.2026 14:00:00",
        "15/01/2026 14:00",
        "1/15/2026 2:00:00 PM",
        "01/15/26 14:00:00",
        "2026-01-14T24:00:00-13:00",
        "15/Jan/2026:06:00:00 -0700",
        "15-Jan-2026 14:00:00",
        "Thu, 15 Jan 2026 13:00:00 GMT",
        "Thu Jan 15 2026 14:00:00 GMT+0100 (Central European Standard Time)",
        "Thu Jan 15 14:00:00 2026",
        "Thu Jan 15 13:00:00 UTC 2026",
        "January 15, 2026 2:00:00 PM",
        "Jan 15 14:00:00",
        "1768482000",
        "1768482000000",
        "1768482000000000",
        "1768482000000000000",
        "1.768482e9");
  }

  @Test
  void readsFractionsAndDatesAlone() {
    assertAll(
        "2026-07-15T12:00:00.250Z", "2026-07-15 14:00:00,25", "2026-07-15T12:00:00.2500000000001Z");
    assertAll("2026-01-14T23:00:00Z", "2026-01-15", "Jan 15, 2026", "15.01.2026");
    assertAll("2026-06-01T00:00:00Z", "0", "-", " ");
  }

  @Test
  void saysWhyATimeCannotBeRead() {
    assertAll("could have the day or the month first", "01/02/2026", "01-02-2026 10:00:00");
    assertAll("could have the year first or last", "15/01/26 10:00:00", "26-01-15 10:00:00");
    assertAll("has an unknown zone", "2026-01-15 14:00:00 CST", "2026-01-15 14:00:00 IST");
    assertAll(
        "is neither",
        "noon",
        "2026-02-30T10:00:00Z",
        "2026-13-01",
        "9999-01-01",
        "10:00:00",
        "1-2");
    assertAll("is neither", "2026-01-15T25:00:00Z", "2026-01-15T24:00:01Z");
  }
}
