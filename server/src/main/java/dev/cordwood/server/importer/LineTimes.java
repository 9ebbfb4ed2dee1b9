package dev.cordwood.server.importer;

import dev.cordwood.query.value.Timestamps;
import dev.cordwood.server.ingest.sink.Refusal;
import dev.cordwood.server.ingest.time.CalendarText;
import dev.cordwood.server.ingest.time.DateOrder;
import dev.cordwood.server.ingest.time.TimeReader;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.time.Clock;

/** Finds the time of a line of text: the first that starts a word near its beginning. */
final class LineTimes {
  /** An access log has its time after an address and a user. */
  private static final int REACH = 100;

  private static final String BEFORE_A_TIME = " \t[(<>\"'=,;|";

  private final CalendarText calendar;
  private boolean assumedYear;
  private boolean guessedOrder;
  private boolean leading;

  LineTimes(Clock clock, DateOrder order) {
    this.calendar = new CalendarText(clock, order);
  }

  boolean assumedYear() {
    return assumedYear;
  }

  boolean guessedOrder() {
    return guessedOrder;
  }

  /** Whether the last time that was found started its line. */
  boolean wasLeading() {
    return leading;
  }

  /** The time, or {@link TimeReader#INVALID}. Throws for a date that could be read in two ways. */
  long find(Slice line, long number) throws IOException {
    byte[] text = line.bytes();
    int start = afterColors(text, line.from(), line.to());
    int reach = Math.min(line.to(), start + REACH);
    for (int next = start, at = start; at < reach; at = afterColors(text, next, line.to())) {
      boolean colored = at > next;
      next = at + 1;
      // Bare digits are a time only at the start, after at most a bracket or glog's letter.
      leading = at == start || (at == start + 1 && text[at - 1] >= 'A');
      if (!leading && !colored && BEFORE_A_TIME.indexOf(text[at - 1]) < 0) {
        continue;
      }
      int digits = digitsAt(text, at, line.to());
      boolean bare = digits > 4 || (digits == 4 && at + 4 < line.to() && text[at + 4] == ' ');
      boolean unix = (digits == 10 || digits == 13) && text[at] == '1';
      if (unix && (leading || text[at - 1] == '(')) {
        return unixTime(text, at, at + digits, line.to());
      }
      int end = (bare && !leading) ? CalendarText.NO_MATCH : calendar.match(text, at, line.to());
      if (end != CalendarText.NO_MATCH && calendar.hasTimeOfDay()) {
        if (calendar.isAmbiguous()) {
          throw new IOException(
              "line %d: the date in %s could have the day or the month first; pass -dateOrder=dmy or -dateOrder=mdy"
                  .formatted(number, Refusal.excerpt(text, at, end)));
        }
        calendar.keepOrder();
        assumedYear |= calendar.lacksYear();
        guessedOrder |= calendar.guessedYear();
        return calendar.nanos();
      }
    }
    return TimeReader.INVALID;
  }

  private static int afterColors(byte[] text, int from, int to) {
    int at = from;
    while (at + 1 < to && text[at] == 0x1b && text[at + 1] == '[') {
      at += 2;
      while (at < to && text[at] < '@') {
        at++;
      }
      at = Math.min(at + 1, to);
    }
    return at;
  }

  private static long unixTime(byte[] text, int from, int wholeEnd, int to) {
    int fraction = (wholeEnd < to && text[wholeEnd] == '.') ? digitsAt(text, wholeEnd + 1, to) : 0;
    return Timestamps.parseUnix(text, from, fraction == 0 ? wholeEnd : wholeEnd + 1 + fraction);
  }

  private static int digitsAt(byte[] text, int from, int to) {
    int at = from;
    while (at < to && Digits.isDigit(text[at])) {
      at++;
    }
    return at - from;
  }
}
