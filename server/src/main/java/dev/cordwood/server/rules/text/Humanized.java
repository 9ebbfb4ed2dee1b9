package dev.cordwood.server.rules.text;

import dev.cordwood.query.template.Functions;
import dev.cordwood.query.template.Template;
import dev.cordwood.query.template.TemplateException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;

/** Numbers for people, as Prometheus's templates write them. */
final class Humanized {
  private static final Template FOUR_DIGITS =
      Template.parse("{{ printf \"%.4g\" . }}", Functions.LOGQL);
  private static final List<String> LARGE = List.of("", "k", "M", "G", "T", "P", "E", "Z", "Y");
  private static final List<String> BINARY =
      List.of("", "ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi");
  private static final List<String> SMALL = List.of("", "m", "u", "n", "p", "f", "a", "z", "y");

  private Humanized() {}

  static String decimal(double value) {
    if (value == 0 || !Double.isFinite(value) || Math.abs(value) >= 1) {
      return scaledDown(value, 1000, LARGE);
    }
    int power = 0;
    double scaled = value;
    for (; Math.abs(scaled) < 1 && power < SMALL.size() - 1; power++) {
      scaled *= 1000;
    }
    return digits(scaled) + SMALL.get(power);
  }

  static String binary(double value) {
    return scaledDown(value, 1024, BINARY);
  }

  static String percentage(double ratio) {
    return digits(ratio * 100) + "%";
  }

  static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return digits(seconds);
    }
    if (Math.abs(seconds) < 60) {
      return decimal(seconds) + "s";
    }
    long whole = (long) Math.abs(seconds);
    String days = whole < 86_400 ? "" : whole / 86_400 + "d ";
    String hours = whole < 3600 ? "" : whole / 3600 % 24 + "h ";
    return (seconds < 0 ? "-" : "") + days + hours + whole / 60 % 60 + "m " + whole % 60 + "s";
  }

  static Object timestamp(double seconds) {
    return Double.isFinite(seconds) ? time(seconds) : digits(seconds);
  }

  /** To the millisecond. */
  static ZonedDateTime time(double seconds) {
    if (!(Math.abs(seconds) < Long.MAX_VALUE / 1e9)) {
      throw new TemplateException(digits(seconds) + " is not a time in seconds");
    }
    return Instant.ofEpochMilli(Math.round(seconds * 1000)).atZone(ZoneOffset.UTC);
  }

  private static String scaledDown(double value, int base, List<String> prefixes) {
    int power = 0;
    double scaled = value;
    for (;
        Double.isFinite(scaled) && Math.abs(scaled) >= base && power < prefixes.size() - 1;
        power++) {
      scaled /= base;
    }
    return digits(scaled) + prefixes.get(power);
  }

  private static String digits(double value) {
    return FOUR_DIGITS.render(value, Map.of());
  }
}
