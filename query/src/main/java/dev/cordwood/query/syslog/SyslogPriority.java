package dev.cordwood.query.syslog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.value.FieldList;
import dev.cordwood.storage.bytes.Digits;
import java.util.Arrays;

/** The number that starts a syslog message, which holds a facility and a severity. */
public final class SyslogPriority {
  private static final byte[][] LEVELS =
      words("emerg alert critical error warning notice info debug");
  private static final byte[][] FACILITIES =
      words(
          "kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp security console"
              + " solaris-cron local0 local1 local2 local3 local4 local5 local6 local7 unknown");

  private static final byte[] PRIORITY = "priority".getBytes(UTF_8);
  private static final byte[] FACILITY = "facility".getBytes(UTF_8);
  private static final byte[] FACILITY_KEYWORD = "facility_keyword".getBytes(UTF_8);
  private static final byte[] SEVERITY = "severity".getBytes(UTF_8);
  private static final byte[] LEVEL = "level".getBytes(UTF_8);

  private SyslogPriority() {}

  static byte[][] words(String text) {
    return Arrays.stream(text.split(" ")).map(word -> word.getBytes(UTF_8)).toArray(byte[][]::new);
  }

  /** Adds {@code level}, the name of a severity from 0 to 7. */
  public static void addLevel(int severity, FieldList fields) {
    fields.add(fields.copy(LEVEL), fields.copy(LEVELS[severity]));
  }

  /**
   * Adds the fields of a leading {@code <134>}, if there is one, and returns the place after it.
   */
  static int read(byte[] text, int from, int to, FieldList fields) {
    int end = from + 1;
    while (end < to && end - from <= 3 && Digits.isDigit(text[end])) {
      end++;
    }
    if (end >= to || end == from + 1 || text[from] != '<' || text[end] != '>') {
      return from;
    }
    int priority = (int) Digits.parse(text, from + 1, end);
    int facility = priority / 8;
    fields.add(fields.copy(PRIORITY), FieldList.span(from + 1, end));
    fields.add(
        fields.copy(FACILITY_KEYWORD),
        fields.copy(FACILITIES[Math.min(facility, FACILITIES.length - 1)]));
    addLevel(priority % 8, fields);
    addNumber(FACILITY, facility, fields);
    addNumber(SEVERITY, priority % 8, fields);
    return end + 1;
  }

  private static void addNumber(byte[] name, int number, FieldList fields) {
    int start = fields.buffer().length();
    Digits.append(number, fields.buffer());
    long value = fields.spanSince(start);
    fields.add(fields.copy(name), value);
  }
}
