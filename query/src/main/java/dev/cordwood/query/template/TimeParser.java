package dev.cordwood.query.template;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a time in one of Go's layouts. */
final class TimeParser {
  private final String text;
  private int at;
  private boolean failed;
  private int year;
  private int month = 1;
  private int day = 1;
  private int dayOfYear = -1;
  private int hour;
  private int minute;
  private int second;
  private int nanos;
  private @Nullable Boolean afternoon;
  private @Nullable Integer offsetSeconds;
  private String zoneName = "";

  private TimeParser(String text) {
    this.text = text;
  }

  /** The time, in {@code zone} unless the text has its own; the zero time if it does not fit. */
  static ZonedDateTime parse(String layout, String text, ZoneId zone) {
    TimeParser parser = new TimeParser(text);
    parser.read(layout);
    try {
      return parser.failed || parser.at < text.length() ? Times.ZERO : parser.result(zone);
    } catch (DateTimeException e) {
      return Times.ZERO;
    }
  }

  private void read(String layout) {
    for (int place = 0; place < layout.length() && !failed; ) {
      String field = TimeField.at(layout, place);
      char c = layout.charAt(place);
      place += Math.max(1, field.length());
      if (!field.isEmpty()) {
        readField(field);
        // A fraction may follow the seconds though the layout has none.
        if ((field.equals("05") || field.equals("5"))
            && (place == layout.length() || !TimeField.isFraction(TimeField.at(layout, place)))) {
          readFraction(".9");
        }
      } else if (c != ' ') {
        failed |= !skip(c);
      } else if (TimeField.charAt(layout, place) != ' ') {
        failed |= at < text.length() && text.charAt(at) != ' ';
        skipSpaces();
      }
    }
  }

  private void readField(String field) {
    int fewest = field.charAt(0) == '0' ? field.length() : 1;
    if (field.charAt(0) == '_') {
      skipSpaces();
    }
    switch (field) {
      case "January", "Jan" -> month = name(TimeField.MONTHS, field.length() == 3) + 1;
      case "Monday", "Mon" -> name(TimeField.WEEKDAYS, field.length() == 3);
      case "MST" -> readZoneName();
      case "2006" -> year = number(4, 4);
      case "06" -> year = 1969 + (number(2, 2) + 31) % 100;
      case "01", "1" -> month = number(fewest, 2);
      case "02", "_2", "2" -> day = number(fewest, 2);
      case "002", "__2" -> dayOfYear = number(fewest, 3);
      case "15" -> hour = number(1, 2);
      case "03", "3" -> {
        hour = number(fewest, 2);
        failed |= hour > 12;
      }
      case "04", "4" -> minute = number(fewest, 2);
      case "05", "5" -> second = number(fewest, 2);
      case "PM", "pm" -> {
        afternoon = skip(field.charAt(0));
        failed |= !(afternoon || skip(field.equals("PM") ? 'A' : 'a')) || !skip(field.charAt(1));
      }
      default -> {
        if (TimeField.isFraction(field)) {
          readFraction(field);
        } else {
          readOffset(field);
        }
      }
    }
  }

  private boolean skip(char c) {
    boolean found = at < text.length() && text.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }

  private void skipSpaces() {
    while (TimeField.charAt(text, at) == ' ') {
      at++;
    }
  }

  private int number(int fewestDigits, int mostDigits) {
    int from = at;
    int number = 0;
    while (at - from < mostDigits && TimeField.isDigit(text, at)) {
      number = number * 10 + text.charAt(at++) - '0';
    }
    failed |= at - from < fewestDigits;
    return number;
  }

  private int name(List<String> names, boolean shortened) {
    for (int i = 0; i < names.size(); i++) {
      int length = shortened ? 3 : names.get(i).length();
      if (text.regionMatches(true, at, names.get(i), 0, length)) {
        at += length;
        return i;
      }
    }
    failed = true;
    return 0;
  }

  private void readFraction(String field) {
    boolean exact = field.charAt(1) == '0';
    if (!TimeField.isDigit(text, at + 1) || !(skip('.') || skip(','))) {
      failed |= exact;
      return;
    }
    int from = at;
    nanos = 0;
    for (int unit = 100_000_000;
        TimeField.isDigit(text, at) && (!exact || at - from < field.length() - 1);
        unit /= 10) {
      nanos += unit * (text.charAt(at++) - '0');
    }
    failed |= exact && at - from < field.length() - 1;
  }

  private void readOffset(String field) {
    if (field.charAt(0) == 'Z' && skip('Z')) {
      zoneName = "UTC";
      return;
    }
    boolean west = skip('-');
    failed |= !west && !skip('+');
    int seconds = 0;
    for (int part = 0, unit = 3600; part < TimeField.offsetParts(field); part++, unit /= 60) {
      failed |= part > 0 && field.contains(":") && !skip(':');
      seconds += unit * number(2, 2);
    }
    offsetSeconds = west ? -seconds : seconds;
  }

  private void readZoneName() {
    int from = at;
    while (TimeField.charAt(text, at) >= 'A' && TimeField.charAt(text, at) <= 'Z') {
      at++;
    }
    zoneName = text.substring(from, at);
    if ((zoneName.isEmpty() || zoneName.equals("GMT")) && (skip('+') || skip('-'))) {
      number(1, 4);
    }
    failed |= at - from < 3 || zoneName.length() > 5;
  }

  private ZonedDateTime result(ZoneId zone) {
    LocalDate date =
        dayOfYear < 0 ? LocalDate.of(year, month, day) : LocalDate.ofYearDay(year, dayOfYear);
    int hourOfDay = afternoon == null || hour > 12 ? hour : hour % 12 + (afternoon ? 12 : 0);
    LocalDateTime local = date.atTime(hourOfDay, minute, second, nanos);
    if (zoneName.equals("UTC")) {
      return local.atZone(ZoneOffset.UTC);
    }
    if (offsetSeconds != null) {
      ZonedDateTime time = local.atZone(ZoneOffset.ofTotalSeconds(offsetSeconds));
      ZonedDateTime inZone = time.withZoneSameInstant(zone);
      return inZone.getOffset().equals(time.getOffset()) ? inZone : time;
    }
    // Go knows only the given zone's abbreviations, and takes any other for UTC.
    ZonedDateTime time = local.atZone(zone);
    return zoneName.isEmpty() || zoneName.equals(TimeFormatter.zoneName(time))
        ? time
        : local.atZone(ZoneOffset.UTC);
  }
}
