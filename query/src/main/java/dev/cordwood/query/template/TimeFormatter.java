package dev.cordwood.query.template;

import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.StringJoiner;

/** Writes a time in one of Go's layouts. */
final class TimeFormatter {
  private static final DateTimeFormatter ZONE_NAME = DateTimeFormatter.ofPattern("zzz", Locale.US);

  private TimeFormatter() {}

  static String format(ZonedDateTime time, String layout) {
    BoundedText out = new BoundedText();
    for (int at = 0; at < layout.length(); ) {
      String field = TimeField.at(layout, at);
      if (field.isEmpty()) {
        out.add(layout.charAt(at++));
      } else {
        out.add(field(time, field));
        at += field.length();
      }
    }
    return out.toString();
  }

  private static String field(ZonedDateTime time, String field) {
    return switch (field) {
      case "January" -> Values.text(time.getMonth());
      case "Jan" -> Values.text(time.getMonth()).substring(0, 3);
      case "Monday" -> Values.text(time.getDayOfWeek());
      case "Mon" -> Values.text(time.getDayOfWeek()).substring(0, 3);
      case "MST" -> zoneName(time);
      case "2006" -> padded(time.getYear(), field);
      case "06" -> padded(Math.max(0, time.getYear()) % 100, field);
      case "01", "1" -> padded(time.getMonthValue(), field);
      case "02", "_2", "2" -> padded(time.getDayOfMonth(), field);
      case "002", "__2" -> padded(time.getDayOfYear(), field);
      case "15" -> padded(time.getHour(), field);
      case "03", "3" -> padded((time.getHour() + 11) % 12 + 1, field);
      case "04", "4" -> padded(time.getMinute(), field);
      case "05", "5" -> padded(time.getSecond(), field);
      case "PM" -> time.getHour() < 12 ? "AM" : "PM";
      case "pm" -> time.getHour() < 12 ? "am" : "pm";
      default ->
          TimeField.isFraction(field) ? fraction(time.getNano(), field) : offset(time, field);
    };
  }

  static String zoneName(ZonedDateTime time) {
    if (time.getZone() instanceof ZoneOffset offset) {
      return offset.getTotalSeconds() == 0 ? "UTC" : offset(time, "-0700");
    }
    return ZONE_NAME.format(time);
  }

  private static String padded(int number, String field) {
    String digits = Integer.toString(Math.abs(number));
    String filler = field.charAt(0) == '_' ? " " : "0";
    return (number < 0 ? "-" : "")
        + BoundedText.repeat(filler, field.length() - digits.length())
        + digits;
  }

  private static String fraction(int nanos, String field) {
    String digits = padded(nanos, "000000000");
    int length = Math.min(9, field.length() - 1);
    while (field.charAt(1) == '9' && length > 0 && digits.charAt(length - 1) == '0') {
      length--;
    }
    return length == 0 ? "" : field.charAt(0) + digits.substring(0, length);
  }

  private static String offset(ZonedDateTime time, String field) {
    int seconds = time.getOffset().getTotalSeconds();
    if (seconds == 0 && field.charAt(0) == 'Z') {
      return "Z";
    }
    StringJoiner out =
        new StringJoiner(field.contains(":") ? ":" : "", seconds < 0 ? "-" : "+", "");
    for (int part = 0, unit = 3600; part < TimeField.offsetParts(field); part++, unit /= 60) {
      out.add(padded(Math.abs(seconds) / unit % 60, "00"));
    }
    return out.toString();
  }
}
