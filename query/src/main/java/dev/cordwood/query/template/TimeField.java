package dev.cordwood.query.template;

import java.util.List;

/** The parts of Go's time layouts, which spell out Mon Jan 2 15:04:05 MST 2006. */
final class TimeField {
  static final List<String> MONTHS =
      List.of(
          "January February March April May June July August September October November December"
              .split(" ", -1));
  static final List<String> WEEKDAYS =
      List.of("Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ", -1));

  /** Each comes before any that it starts with. */
  private static final String[] FIELDS =
      ("January Jan Monday Mon MST 2006 002 01 02 03 04 05 06 15 1 2 __2 _2 3 4 5 PM pm "
              + "-070000 -07:00:00 -0700 -07:00 -07 Z070000 Z07:00:00 Z0700 Z07:00 Z07")
          .split(" ", -1);

  private TimeField() {}

  /** The field that starts at a place in a layout, or "" if the character there is plain text. */
  static String at(String layout, int at) {
    char first = layout.charAt(at);
    if (first == '.' || first == ',') {
      return fractionAt(layout, at);
    }
    for (String field : FIELDS) {
      if (field.charAt(0) == first && layout.startsWith(field, at)) {
        char next = charAt(layout, at + field.length());
        boolean startsWord =
            (field.equals("Jan") || field.equals("Mon")) && next >= 'a' && next <= 'z';
        return startsWord || layout.startsWith("_2006", at) ? "" : field;
      }
    }
    return "";
  }

  private static String fractionAt(String layout, int at) {
    char digit = charAt(layout, at + 1);
    if (digit != '0' && digit != '9') {
      return "";
    }
    int end = at + 1;
    while (charAt(layout, end) == digit) {
      end++;
    }
    return isDigit(layout, end) ? "" : layout.substring(at, end);
  }

  static boolean isFraction(String field) {
    return field.startsWith(".") || field.startsWith(",");
  }

  /** How many of hours, minutes and seconds a field such as {@code -07:00} has. */
  static int offsetParts(String field) {
    return field.replace(":", "").length() / 2;
  }

  static boolean isDigit(String text, int at) {
    return charAt(text, at) >= '0' && charAt(text, at) <= '9';
  }

  static char charAt(String text, int at) {
    return at < text.length() ? text.charAt(at) : '\0';
  }
}
