package dev.cordwood.query.template;

import dev.cordwood.query.gotext.GoDurations;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Set;

/** Functions of times and durations. */
final class Times {
  /** Go's zero time, which is what text that is not a date gives. */
  static final ZonedDateTime ZERO = ZonedDateTime.of(1, 1, 1, 0, 0, 0, 0, ZoneOffset.UTC);

  private static final Set<String> ZONES = Set.copyOf(ZoneId.getAvailableZoneIds());
  private static final int WORK_OF_A_LAYOUT_CHARACTER = 32;

  private Times() {}

  static void addTo(Functions.Builder table) {
    table.add("date", 2, in -> TimeFormatter.format(localTime(in), layout(in)));
    table.add("toDate", 2, in -> TimeParser.parse(layout(in), in.string(1), ZoneOffset.UTC));
    table.add(
        "toDateInZone", 3, in -> TimeParser.parse(layout(in), in.string(2), zone(in.string(1))));
    table.add("unixEpoch", 1, in -> Long.toString(in.time(0).toEpochSecond()));
    table.add("unixEpochMillis", 1, in -> Long.toString(sinceEpoch(in.time(0), 1000)));
    table.add("unixEpochNanos", 1, in -> Long.toString(sinceEpoch(in.time(0), 1_000_000_000)));
    table.add("unixToTime", 1, in -> ofEpoch(in.string(0)));
    table.add("duration", 1, in -> seconds(in.string(0)));
    table.add("duration_seconds", 1, in -> seconds(in.string(0)));
  }

  /** The first argument, once reading it as a layout is paid for. */
  static String layout(Arguments in) {
    in.rendering().charge((long) WORK_OF_A_LAYOUT_CHARACTER * in.string(0).length());
    return in.string(0);
  }

  static ZonedDateTime ofNanos(long nanos) {
    return Instant.ofEpochSecond(0, nanos).atZone(ZoneOffset.UTC);
  }

  static long sinceEpoch(ZonedDateTime time, int unitsPerSecond) {
    return time.toEpochSecond() * unitsPerSecond
        + time.getNano() / (1_000_000_000 / unitsPerSecond);
  }

  static double inUnits(long nanos, long unit) {
    long whole = nanos / unit;
    return (double) whole + (double) (nanos % unit) / (double) unit;
  }

  private static ZonedDateTime localTime(Arguments in) {
    if (!(in.get(1) instanceof Long seconds)) {
      return in.time(1).withZoneSameInstant(ZoneOffset.UTC);
    }
    try {
      return Instant.ofEpochSecond(seconds).atZone(ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new TemplateException(seconds + " seconds is beyond the calendar");
    }
  }

  /** As in Loki, an unknown zone is UTC. */
  private static ZoneId zone(String name) {
    return ZONES.contains(name) && !name.equals("UTC") ? ZoneId.of(name) : ZoneOffset.UTC;
  }

  /** The length of the text tells its unit. */
  private static ZonedDateTime ofEpoch(String text) {
    try {
      long count = Long.parseLong(text);
      Instant instant =
          switch (text.length()) {
            case 5 -> Instant.ofEpochSecond(count * 86_400);
            case 10 -> Instant.ofEpochSecond(count);
            case 13 -> Instant.ofEpochMilli(count);
            case 16 -> Instant.ofEpochSecond(count / 1_000_000, count % 1_000_000 * 1000);
            case 19 -> Instant.ofEpochSecond(0, count);
            default -> throw notAnEpoch(text);
          };
      return instant.atZone(ZoneOffset.UTC);
    } catch (NumberFormatException e) {
      throw notAnEpoch(text);
    }
  }

  private static TemplateException notAnEpoch(String text) {
    return new TemplateException(
        TemplateException.quote(text) + " is not a number of 5, 10, 13, 16 or 19 digits");
  }

  private static double seconds(String text) {
    Long nanos = GoDurations.parse(text);
    if (nanos == null) {
      throw new TemplateException(TemplateException.quote(text) + " is not a duration");
    }
    return inUnits(nanos, 1_000_000_000);
  }
}
