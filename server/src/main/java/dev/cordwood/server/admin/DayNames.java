package dev.cordwood.server.admin;

import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.http.Arguments;
import dev.cordwood.server.http.HttpError;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.function.Predicate;

/** UTC days as VictoriaLogs names its partitions: YYYYMMDD. */
final class DayNames {
  private DayNames() {}

  static String of(LocalDate day) {
    return DateTimeFormatter.BASIC_ISO_DATE.format(day);
  }

  static LocalDate parse(String name) {
    try {
      return LocalDate.parse(name, DateTimeFormatter.BASIC_ISO_DATE);
    } catch (DateTimeParseException _) {
      throw new HttpError(
          400, "the argument name must be a day such as 20260105, not " + Quoting.quote(name));
    }
  }

  /** The days that the argument {@code partition_prefix}, or the older {@code name}, chooses. */
  static Predicate<LocalDate> chosenBy(Arguments arguments) {
    String prefix = arguments.get(arguments.has("partition_prefix") ? "partition_prefix" : "name");
    if (!prefix.matches("\\d{0,8}")) {
      throw new HttpError(
          400, "partition_prefix must be YYYY, YYYYMM or YYYYMMDD, not " + Quoting.quote(prefix));
    }
    return day -> of(day).startsWith(prefix);
  }
}
