package dev.cordwood.server.ingest.time;

import dev.cordwood.storage.bytes.Digits;
import java.time.Clock;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.List;

/**
 * Reads a date with a time of day and a zone, in the spellings that logs commonly use. The clock
 * gives the zone of a time without one, and the year: the latest that is at most a day ahead.
 */
public final class CalendarText {
  public static final int NO_MATCH = -1;

  private static final int NO_ZONE = Integer.MIN_VALUE;
  private static final int WHOLE_WORD = Integer.MAX_VALUE;
  private static final List<String> HALVES_OF_DAY = List.of("am", "pm");

  // CST, IST and BST each name several zones.
  private static final List<String> ZONES =
      List.of(
          "z utc gmt wet west cet cest eet eest msk jst est edt cdt mst mdt pst pdt".split(" "));
  private static final int[] ZONE_HOURS = {
    0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 9, -5, -4, -5, -7, -6, -8, -7
  };

  private final Clock clock;
  private final TextCursor in = new TextCursor();
  private final DateText date;
  private int secondOfDay;
  private long fraction;
  private boolean hasTimeOfDay;
  private boolean hasZone;
  private long nanos;

  public CalendarText(Clock clock, DateOrder order) {
    this.clock = clock;
    this.date = new DateText(in, order);
  }

  /** Where the time that the range starts with ends, or {@link #NO_MATCH}. */
  public int match(byte[] text, int from, int to) {
    in.reset(text, from, to);
    if (!date.read()) {
      return NO_MATCH;
    }
    int afterDate = in.at;
    hasTimeOfDay = timeOfDay();
    if (!hasTimeOfDay) {
      if (date.needsTime) {
        return NO_MATCH;
      }
      in.at = afterDate;
      secondOfDay = 0;
      fraction = 0;
    }
    int offset = hasTimeOfDay ? zone() : NO_ZONE;
    hasZone = offset != NO_ZONE;
    int afterZone = in.at;
    if (date.year == DateText.NO_YEAR && in.skip(' ') && in.digitsAhead() == 4) {
      // Only ctime's weekday shows that these digits are a year and not a process.
      boolean ctime = text[from + 3] == ' ' && text[from + 4] >= 'A';
      date.year = ctime ? in.take(4) : DateText.NO_YEAR;
      afterZone = ctime ? in.at : afterZone;
    }
    return resolve(offset) ? afterZone : NO_MATCH;
  }

  /** The time that was last matched. */
  public long nanos() {
    return nanos;
  }

  public boolean hasTimeOfDay() {
    return hasTimeOfDay;
  }

  boolean hasZone() {
    return hasZone;
  }

  public boolean lacksYear() {
    return date.year == DateText.NO_YEAR;
  }

  /** Whether the day and month that were last matched could be the other way round. */
  public boolean isAmbiguous() {
    return date.ambiguous;
  }

  /** Whether the last date was like 26/01/02, and only guessed to start with its year. */
  public boolean guessedYear() {
    return date.guessedYear;
  }

  /** If the last date showed whether the day comes first, reads all later ones in that way. */
  public void keepOrder() {
    date.keepOrder();
  }

  private boolean timeOfDay() {
    boolean comma = in.skip(',');
    if (!in.skipSpaces() && !comma && !in.skipOneOf("Tt_:-")) {
      return false;
    }
    boolean packed = in.digitsAhead() == 6;
    int hour = packed ? in.take(2) : in.number(1, 2);
    int minute = packed ? in.take(2) : in.skip(':') ? in.number(2, 2) : -1;
    int second = packed ? in.take(2) : in.skip(':') ? in.number(2, 2) : 0;
    fraction = 0;
    if (Digits.isDigit(in.peek(1)) && in.skipOneOf(".,:")) {
      int digits = in.digitsAhead();
      int kept = Math.min(digits, 9);
      fraction = in.take(kept) * Digits.powerOfTen(9 - kept);
      in.at += digits - kept;
    }
    int afterTime = in.at;
    in.skipSpaces();
    int half = (hour >= 1 && hour <= 12) ? in.word(HALVES_OF_DAY, WHOLE_WORD) : -1;
    if (half < 0) {
      in.at = afterTime;
    }
    secondOfDay = (half < 0 ? hour : hour % 12 + 12 * half) * 3600 + minute * 60 + second;
    boolean endOfDay = secondOfDay == 86_400 && fraction == 0;
    return (hour | minute | second) >= 0
        && (hour <= 23 || endOfDay)
        && minute <= 59
        && second <= 60;
  }

  private int zone() {
    int start = in.at;
    boolean spaced = in.skip(' ');
    // A word such as "west" after a space is the message, unless it is in capitals.
    int named = (spaced && in.peek(1) >= 'a') ? -1 : in.word(ZONES, WHOLE_WORD);
    int afterName = named < 0 ? start : in.at;
    int sign = in.peek(0) == '-' ? -1 : 1;
    if (in.skipOneOf("+-")) {
      boolean packed = in.digitsAhead() == 4;
      int hours = packed ? in.take(2) : in.number(named < 0 ? 2 : 1, 2);
      boolean hasMinutes = packed || (Digits.isDigit(in.peek(1)) && in.skip(':'));
      int minutes = hasMinutes ? in.number(2, 2) : 0;
      boolean certain = hasMinutes || !spaced || named >= 0 || in.isAtEnd();
      if (certain && (hours | minutes) >= 0 && hours <= 18 && minutes <= 59) {
        return sign * (hours * 3600 + minutes * 60);
      }
    }
    in.at = afterName;
    return named < 0 ? NO_ZONE : ZONE_HOURS[named] * 3600;
  }

  private boolean resolve(int offset) {
    if (date.month < 1 || date.month > 12 || date.day < 1) {
      return false;
    }
    if (!lacksYear()) {
      return resolve(date.year, offset);
    }
    long latest = (clock.millis() / 1000 + 86_400) * 1_000_000_000L;
    int thisYear = Year.now(clock).getValue();
    // The 29th of February may be four years back.
    for (int year = thisYear + 1; year >= thisYear - 4; year--) {
      if (resolve(year, offset) && nanos <= latest) {
        return true;
      }
    }
    return false;
  }

  private boolean resolve(int year, int offset) {
    if (year < 1678 || year > 2261 || date.day > Month.of(date.month).length(Year.isLeap(year))) {
      return false;
    }
    LocalDateTime local =
        LocalDateTime.of(year, date.month, date.day, 0, 0).plusSeconds(secondOfDay);
    int east =
        offset == NO_ZONE ? clock.getZone().getRules().getOffset(local).getTotalSeconds() : offset;
    nanos = (local.toEpochSecond(ZoneOffset.UTC) - east) * 1_000_000_000L + fraction;
    return true;
  }
}
