package dev.cordwood.server.ingest.time;

import java.util.List;

/** Reads the date at the start of a time. */
final class DateText {
  static final int NO_YEAR = 0;

  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" "));
  private static final List<String> WEEKDAYS =
      List.of("monday tuesday wednesday thursday friday saturday sunday".split(" "));

  private final TextCursor in;
  private DateOrder order;
  private DateOrder evidence = DateOrder.AUTO;
  int year;
  int month;
  int day;

  /** Whether day and month could be either way round. */
  boolean ambiguous;

  /** Whether the first of three two-digit numbers was only guessed to be the year. */
  boolean guessedYear;

  /** Whether the date is so short that only a time of day after it shows that it is one. */
  boolean needsTime;

  DateText(TextCursor in, DateOrder order) {
    this.in = in;
    this.order = order;
  }

  boolean read() {
    year = NO_YEAR;
    ambiguous = false;
    guessedYear = false;
    needsTime = false;
    evidence = order;
    if (in.word(WEEKDAYS, 3) >= 0) {
      in.skip(',');
      in.skipSpaces();
    }
    return switch (in.digitsAhead()) {
      case 0 -> monthNameFirst();
      case 1, 2 -> shortNumberFirst();
      case 4 -> (in.peek(4) == ' ' && in.peek(5) <= '9') ? packed(0) : yearFirst();
      case 6 -> packed(2);
      case 8 -> packed(4);
      default -> false;
    };
  }

  void keepOrder() {
    order = order == DateOrder.AUTO ? evidence : order;
  }

  /** 2026-01-05, 2026/1/5 or 2026-Jan-05. */
  private boolean yearFirst() {
    year = in.take(4);
    int separator = in.peek(0);
    if (!in.skipOneOf("-/. ")) {
      return false;
    }
    month = in.digitsAhead() > 0 ? in.number(1, 2) : in.word(MONTHS, 3) + 1;
    day = (separator == ' ' ? in.skipSpaces() : in.skip(separator)) ? in.number(1, 2) : -1;
    return year != NO_YEAR;
  }

  /** 20260105, 260105 as Hadoop writes it, or 0105 as glog does. */
  private boolean packed(int yearDigits) {
    year = yearDigits == 0 ? NO_YEAR : yearDigits == 2 ? fullYear(in.take(2)) : in.take(4);
    month = in.take(2);
    day = in.take(2);
    needsTime = true;
    return true;
  }

  /** Jan 5, or January 5, 2026. */
  private boolean monthNameFirst() {
    month = in.word(MONTHS, 3) + 1;
    day = (month > 0 && in.skipSpaces()) ? in.number(1, 2) : -1;
    int afterDay = in.at;
    in.skip(',');
    if (in.skipSpaces() && in.digitsAhead() == 4) {
      year = in.take(4);
    } else {
      in.at = afterDay;
      needsTime = true;
    }
    return day > 0;
  }

  /** 05/Jan/2026, 5 Jan 2026, 05.01.2026, 01/05/2026, 26/01/05 or 01-05. */
  private boolean shortNumberFirst() {
    int first = in.number(1, 2);
    int separator = in.peek(0);
    if (!in.skipOneOf("-/. ")) {
      return false;
    }
    month = in.word(MONTHS, 3) + 1;
    if (month > 0) {
      day = first;
      year = in.skip(separator) ? in.number(4, 4) : -1;
      return year > 0;
    }
    int second = separator == ' ' ? -1 : in.number(1, 2);
    if (!in.skip(separator)) {
      needsTime = true;
      setDayAndMonth(first, second, order == DateOrder.DMY);
      return separator == '-';
    }
    needsTime = in.digitsAhead() == 2;
    int third = needsTime ? in.take(2) : in.number(4, 4);
    // No month is above 12, so 01/15/26 does not start with its year.
    boolean guessed = order == DateOrder.AUTO && separator != '.' && second <= 12;
    if (needsTime && (guessed || order == DateOrder.YMD)) {
      guessedYear = guessed;
      year = fullYear(first);
      setDayAndMonth(second, third, false);
      return true;
    }
    year = needsTime ? fullYear(third) : third;
    // Nobody who writes dates with dots puts the month first.
    boolean dayFirst = separator == '.' || first > 12;
    ambiguous = !order.endsInYear() && !dayFirst && second <= 12 && first != second;
    evidence = (ambiguous || first == second) ? order : dayFirst ? DateOrder.DMY : DateOrder.MDY;
    setDayAndMonth(first, second, order.endsInYear() ? order == DateOrder.DMY : dayFirst);
    return year > 0;
  }

  private void setDayAndMonth(int first, int second, boolean dayFirst) {
    day = dayFirst ? first : second;
    month = dayFirst ? second : first;
  }

  private static int fullYear(int twoDigits) {
    return twoDigits + (twoDigits < 70 ? 2000 : 1900);
  }
}
