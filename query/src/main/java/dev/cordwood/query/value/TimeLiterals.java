package dev.cordwood.query.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Times as people write them in {@code _time} filters and in the HTTP arguments {@code start},
 * {@code end} and {@code time}: a date cut off after any of its parts, with a zone or not; a Unix
 * time in any unit; {@code now}; or a time ago, as {@code now-5m}, {@code -5m} or {@code 5m}.
 */
public final class TimeLiterals {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})(?:-(\\d\\d)(?:-(\\d\\d)(?:T(\\d\\d)(?::(\\d\\d)(?::(\\d\\d)(?:\\.(\\d+))?)?)?)?)?)?"
              + "(Z|[+-]\\d\\d:\\d\\d)?");
  private static final int FRACTION_GROUP = 7;
  private static final int ZONE_GROUP = 8;
  private static final List<ChronoUnit> UNIT_OF_PART =
      List.of(
          ChronoUnit.YEARS,
          ChronoUnit.MONTHS,
          ChronoUnit.DAYS,
          ChronoUnit.HOURS,
          ChronoUnit.MINUTES,
          ChronoUnit.SECONDS);

  private TimeLiterals() {}

  /**
   * All the time that the text names, such as a whole day for a date, or null if it names none. An
   * HTTP argument means the {@code min} of it, also for {@code end}.
   */
  public static @Nullable TimeRange parse(String text, long now, ZoneId zone) {
    Matcher date = DATE.matcher(text);
    if (date.matches()) {
      return ofDate(date, zone);
    }
    if (text.equals("now")) {
      return new TimeRange(now, now);
    }
    if (text.startsWith("now-") || text.startsWith("-")) {
      return ago(text.substring(text.indexOf('-') + 1), now);
    }
    byte[] bytes = text.getBytes(UTF_8);
    long start = Timestamps.parseUnix(bytes, 0, bytes.length);
    if (start == Timestamps.INVALID) {
      return ago(text, now);
    }
    return new TimeRange(start, Saturated.add(start, unixLength(bytes) - 1));
  }

  private static long unixLength(byte[] bytes) {
    int point = Bytes.indexOf(bytes, 0, bytes.length, (byte) '.');
    long whole = Digits.parse(bytes, 0, point < 0 ? bytes.length : point);
    long unit = whole < 0 ? 1 : Timestamps.unixUnit(whole);
    if (point < 0) {
      return unit;
    }
    return unit == Durations.SECOND && Digits.parse(bytes, point + 1, bytes.length) >= 0
        ? fractionLength(bytes.length - point - 1)
        : 1;
  }

  /** Three or six digits name a whole millisecond or microsecond; any others, an instant. */
  private static long fractionLength(int digits) {
    return digits == 3 ? Durations.MILLISECOND : digits == 6 ? Durations.MICROSECOND : 1;
  }

  private static @Nullable TimeRange ago(String text, long now) {
    // A capital M would be taken for months.
    if (text.isEmpty() || text.startsWith("-") || text.endsWith("M")) {
      return null;
    }
    boolean bare = Digits.isDigit(text.charAt(text.length() - 1));
    if (bare && text.chars().anyMatch(Character::isLetter)) {
      return null;
    }
    long duration = Durations.parse(bare ? text + "s" : text.toLowerCase(Locale.ROOT));
    if (duration == Durations.INVALID) {
      return null;
    }
    long time = Saturated.add(now, -duration);
    return new TimeRange(time, time);
  }

  private static @Nullable TimeRange ofDate(Matcher date, ZoneId zone) {
    int[] parts = {0, 1, 1, 0, 0, 0};
    int count = 0;
    for (; count < parts.length && date.group(count + 1) != null; count++) {
      parts[count] = Integer.parseInt(date.group(count + 1));
    }
    // Four digits that are no plausible year are more likely a mistake than a time.
    if (!Timestamps.isDate(parts[0], parts[1], parts[2])
        || parts[3] > 23
        || parts[4] > 59
        || parts[5] > 59
        || (count == 1 && (parts[0] < 1970 || parts[0] > 2262))) {
      return null;
    }
    ZoneId actual = zone;
    if (date.group(ZONE_GROUP) != null) {
      byte[] suffix = date.group(ZONE_GROUP).getBytes(UTF_8);
      int offset = Timestamps.offsetSeconds(suffix, 0, suffix.length);
      if (offset < ZoneOffset.MIN.getTotalSeconds() || offset > ZoneOffset.MAX.getTotalSeconds()) {
        return null;
      }
      actual = ZoneOffset.ofTotalSeconds(offset);
    }
    LocalDateTime local =
        LocalDateTime.of(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
    long first = local.atZone(actual).toEpochSecond();
    String fraction = date.group(FRACTION_GROUP);
    if (fraction == null) {
      long last = local.atZone(actual).plus(1, UNIT_OF_PART.get(count - 1)).toEpochSecond() - 1;
      return new TimeRange(
          Timestamps.toNanos(first, 0), Timestamps.toNanos(last, Durations.SECOND - 1));
    }
    long nanos = Units.fractionOf(Durations.SECOND, fraction.getBytes(UTF_8), 0, fraction.length());
    long length = fractionLength(fraction.length());
    return new TimeRange(
        Timestamps.toNanos(first, nanos), Timestamps.toNanos(first, nanos + length - 1));
  }
}
