package dev.cordwood.query.syslog;

import dev.cordwood.storage.bytes.Digits;
import java.time.Clock;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;

/** Reads {@code Jan 5 10:00:00.123}, in the latest year that puts it at most a day ahead. */
final class BsdTime {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final int SECONDS_A_DAY = 86_400;

  private final Clock clock;
  private long nanos;

  BsdTime(Clock clock) {
    this.clock = clock;
  }

  long nanos() {
    return nanos;
  }

  /** Where the time that starts the range ends, or -1. */
  int read(byte[] text, int from, int to) {
    if (to - from < 14 || text[from + 3] != ' ') {
      return -1;
    }
    int month = month(text, from);
    int dayStart = text[from + 4] == ' ' ? from + 5 : from + 4;
    int at = text[dayStart + 1] == ' ' ? dayStart + 2 : dayStart + 3;
    if (month < 0
        || at + 8 > to
        || text[at - 1] != ' '
        || text[at + 2] != ':'
        || text[at + 5] != ':') {
      return -1;
    }
    int day = (int) Digits.parse(text, dayStart, at - 1);
    int hour = (int) Digits.parse(text, at, at + 2);
    int minute = (int) Digits.parse(text, at + 3, at + 5);
    int second = (int) Digits.parse(text, at + 6, at + 8);
    if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 60 || day < 1) {
      return -1;
    }
    at += 8;
    long fraction = 0;
    if (at + 1 < to && (text[at] == '.' || text[at] == ',') && Digits.isDigit(text[at + 1])) {
      at++;
      for (long unit = 100_000_000; at < to && Digits.isDigit(text[at]); unit /= 10) {
        fraction += unit * (text[at++] - '0');
      }
    }
    return resolve(Month.of(month), day, hour * 3600 + minute * 60 + second, fraction) ? at : -1;
  }

  private static int month(byte[] text, int from) {
    for (int at = 0; at < MONTHS.length(); at += 3) {
      if (MONTHS.charAt(at) == (text[from] | 0x20)
          && MONTHS.charAt(at + 1) == (text[from + 1] | 0x20)
          && MONTHS.charAt(at + 2) == (text[from + 2] | 0x20)) {
        return at / 3 + 1;
      }
    }
    return -1;
  }

  private boolean resolve(Month month, int day, int secondOfDay, long fraction) {
    long latest = clock.millis() / 1000 + SECONDS_A_DAY;
    // This may be the year after the right one, and the 29th of February may be four years back.
    int firstTry = 1970 + (int) ((latest + 3 * SECONDS_A_DAY) / 31_556_952);
    for (int year = firstTry; year >= firstTry - 5; year--) {
      if (day <= month.length(Year.isLeap(year))) {
        LocalDateTime local = LocalDateTime.of(year, month, day, 0, 0).plusSeconds(secondOfDay);
        long seconds = local.toEpochSecond(clock.getZone().getRules().getOffset(local));
        if (seconds <= latest) {
          nanos = seconds * 1_000_000_000L + fraction;
          return true;
        }
      }
    }
    return false;
  }
}
