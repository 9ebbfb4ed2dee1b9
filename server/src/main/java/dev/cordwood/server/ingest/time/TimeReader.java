package dev.cordwood.server.ingest.time;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.Timestamps;
import java.time.Clock;
import java.time.Instant;

/** Reads the value of a time field. A reader serves one thread. */
public final class TimeReader {
  public static final long INVALID = Timestamps.INVALID;

  private final Clock clock;
  private final CalendarText calendar;

  /** A time that names no zone is in the clock's. */
  public TimeReader(Clock clock) {
    this(clock, DateOrder.AUTO);
  }

  public TimeReader(Clock clock, DateOrder order) {
    this.clock = clock;
    this.calendar = new CalendarText(clock, order);
  }

  public long now() {
    return nanos(clock.instant());
  }

  public static long nanos(Instant instant) {
    return instant.getEpochSecond() * 1_000_000_000L + instant.getNano();
  }

  /** Nanoseconds since 1970, or {@link #INVALID}. Nothing, a zero and a dash mean now. */
  public long read(byte[] text, int from, int to) {
    long time = Timestamps.parse(text, from, to, clock.getZone());
    return time == INVALID ? readOtherSpelling(text, from, to) : time;
  }

  private long readOtherSpelling(byte[] text, int paddedFrom, int paddedTo) {
    int from = paddedFrom;
    int to = paddedTo;
    while (from < to && text[from] == ' ') {
      from++;
    }
    while (from < to && text[to - 1] == ' ') {
      to--;
    }
    if (from == to || (to - from == 1 && (text[from] == '0' || text[from] == '-'))) {
      return now();
    }
    long time = Timestamps.parseUnix(text, from, to);
    if (time != INVALID) {
      return time;
    }
    int end = calendar.match(text, from, to);
    // The zone's name may follow its offset, as in Go's +0100 CET or Java's +01:00[CET].
    boolean whole =
        end == to
            || (end != CalendarText.NO_MATCH
                && calendar.hasZone()
                && (text[end] == ' ' || text[end] == '['));
    return (whole && !calendar.isAmbiguous() && !calendar.guessedYear())
        ? calendar.nanos()
        : INVALID;
  }

  /** The rest of a sentence that begins with a time that could not be read. */
  public static String explain(String time) {
    byte[] text = time.strip().getBytes(UTF_8);
    CalendarText calendar = new CalendarText(Clock.systemUTC(), DateOrder.AUTO);
    boolean matched = calendar.match(text, 0, text.length) != CalendarText.NO_MATCH;
    if (matched && calendar.isAmbiguous()) {
      return "could have the day or the month first; put the year first, as in 2026-01-05";
    }
    if (matched && calendar.guessedYear()) {
      return "could have the year first or last; give it four digits, as in 2026-01-05";
    }
    return (matched && calendar.hasTimeOfDay())
        ? "has an unknown zone or other text after it; give an offset, as in"
            + " 2026-01-05T10:00:00+01:00"
        : "is neither like 2026-01-05T10:00:00Z nor a Unix time";
  }
}
