package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.TimeLiterals;
import dev.cordwood.storage.block.TimeRange;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What follows {@code _time:}, resolved into absolute times. */
final class TimeFilterParser {
  private static final Pattern STARTS_A_TIME = Pattern.compile("now|\\d{4}(?:[-+Z]|$)");
  private static final Pattern CLOCK = Pattern.compile("([01]\\d|2[0-4]):([0-5]\\d|60)");

  private final Parser parser;
  private final Lexer lexer;
  private final StringBuilder written = new StringBuilder("_time:");

  private TimeFilterParser(Parser parser) {
    this.parser = parser;
    this.lexer = parser.lexer;
  }

  static Filter filter(Parser parser) {
    TimeFilterParser times = new TimeFilterParser(parser);
    Filter filter =
        times.accept("day_range")
            ? times.dayRange()
            : times.accept("week_range") ? times.weekRange() : times.timeRange();
    return parser.spelt(filter, times.written.toString());
  }

  private boolean accept(String keyword) {
    boolean found = lexer.acceptKeyword(keyword);
    if (found) {
      written.append(keyword);
    }
    return found;
  }

  private Filter timeRange() {
    TimeRange range;
    if (lexer.atKeyword("offset")) {
      range = new TimeRange(Long.MIN_VALUE, parser.now);
    } else if (lexer.at("[") || lexer.at("(")) {
      Bracketed<TimeRange> bounds = Bracketed.read(lexer, this::time, written, ",");
      range =
          new TimeRange(
              start(bounds.first(), bounds.includesFirst()),
              end(bounds.last(), bounds.includesLast()));
    } else {
      range = comparison();
    }
    long offset = offset(0);
    return new Filter.Time(
        new TimeRange(
            range.min() == Long.MIN_VALUE ? Long.MIN_VALUE : Saturated.add(range.min(), -offset),
            range.max() == Long.MAX_VALUE ? Long.MAX_VALUE : Saturated.add(range.max(), -offset)));
  }

  private TimeRange comparison() {
    boolean greater = lexer.accept(">");
    boolean less = !greater && lexer.accept("<");
    boolean equal = lexer.accept("=");
    written.append(greater ? ">" : less ? "<" : "").append(equal ? "=" : "");
    int start = lexer.position();
    String what = "a duration such as 5m or a time such as 2026-01-05T10:20Z";
    String text = token(what);
    TimeRange time =
        STARTS_A_TIME.matcher(text).lookingAt()
            ? TimeLiterals.parse(text, parser.now, parser.zone)
            : null;
    if (time != null) {
      return greater
          ? new TimeRange(start(time, equal), Long.MAX_VALUE)
          : less ? new TimeRange(Long.MIN_VALUE, end(time, equal)) : time;
    }
    long duration = Durations.parse(text);
    if (duration == Durations.INVALID) {
      throw lexer.expectedAt(start, what);
    }
    // A duration is an age, so greater means earlier.
    long then = Saturated.add(parser.now, -Math.abs(duration));
    TimeRange edge = new TimeRange(then, then);
    return greater
        ? new TimeRange(Long.MIN_VALUE, end(edge, equal))
        : new TimeRange(start(edge, equal || !less), Saturated.add(parser.now, -1));
  }

  private static long start(TimeRange time, boolean included) {
    return included ? time.min() : Saturated.add(time.min(), 1);
  }

  private static long end(TimeRange time, boolean included) {
    return included ? time.max() : Saturated.add(time.min(), -1);
  }

  private TimeRange time() {
    int start = lexer.position();
    String what = "a time such as 2026-01-05T10:20Z, now-1h or 1767608400";
    TimeRange time = TimeLiterals.parse(token(what), parser.now, parser.zone);
    if (time == null) {
      throw lexer.expectedAt(start, what);
    }
    return time;
  }

  private Filter dayRange() {
    Bracketed<Long> range = Bracketed.read(lexer, this::clock, written);
    long last =
        range.includesLast()
            ? Math.min(range.last(), Durations.DAY - 1)
            : Math.floorMod(range.last() - 1, Durations.DAY);
    return new Filter.DayRange(
        range.first() + (range.includesFirst() ? 0 : 1), last, offset(zoneOffset()));
  }

  private long clock() {
    int start = lexer.position();
    String what = "a time of day such as 08:30";
    Matcher clock = CLOCK.matcher(token(what));
    if (!clock.matches()) {
      throw lexer.expectedAt(start, what);
    }
    return Math.min(
        Long.parseLong(clock.group(1)) * Durations.HOUR
            + Long.parseLong(clock.group(2)) * Durations.MINUTE,
        Durations.DAY);
  }

  private Filter weekRange() {
    Bracketed<DayOfWeek> range = Bracketed.read(lexer, this::weekday, written);
    return new Filter.WeekRange(
        range.first().plus(range.includesFirst() ? 0 : 1),
        range.last().minus(range.includesLast() ? 0 : 1),
        offset(zoneOffset()));
  }

  private DayOfWeek weekday() {
    int start = lexer.position();
    String what = "a day such as Mon or Monday";
    String text = token(what);
    for (DayOfWeek day : DayOfWeek.values()) {
      if (text.equalsIgnoreCase(day.name()) || text.equalsIgnoreCase(day.name().substring(0, 3))) {
        return day;
      }
    }
    throw lexer.expectedAt(start, what);
  }

  private long zoneOffset() {
    return parser.zone.getRules().getOffset(Instant.EPOCH.plusNanos(parser.now)).getTotalSeconds()
        * Durations.SECOND;
  }

  private long offset(long otherwise) {
    if (!lexer.acceptKeyword("offset")) {
      return otherwise;
    }
    written.append(written.charAt(written.length() - 1) == ':' ? "offset " : " offset ");
    Lexer.Mark mark = lexer.mark();
    long offset = parser.duration();
    lexer.reset(mark);
    token("a duration");
    return offset;
  }

  private String token(String what) {
    String text = lexer.string(what);
    written.append(text);
    return text;
  }
}
