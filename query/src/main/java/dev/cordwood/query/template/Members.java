package dev.cordwood.query.template;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** What {@code .Name} means after a value: a map's key, or a method of a time or duration. */
final class Members {
  private Members() {}

  static Object get(Object receiver, String name, Object[] values, Rendering rendering) {
    if (receiver instanceof Map && values.length == 0) {
      return Values.item(receiver, name);
    }
    Object member;
    try {
      member =
          switch (receiver) {
            case ZonedDateTime time when values.length > 0 ->
                ofTime(time, name, new Arguments(values, rendering).expect(1, 1));
            case ZonedDateTime time when !name.equals("String") -> ofTime(time, name);
            case Duration duration when values.length == 0 && !name.equals("String") ->
                ofDuration(duration, name);
            case ZonedDateTime _, Duration _, Month _, DayOfWeek _ ->
                values.length == 0 && name.equals("String") ? Values.text(receiver) : null;
            default -> null;
          };
    } catch (TemplateException | DateTimeException e) {
      throw new TemplateException(name + ": " + e.getMessage());
    }
    if (member == null) {
      throw new TemplateException(
          Values.typeName(receiver)
              + " has no field or supported method "
              + TemplateException.quote(name)
              + " that takes "
              + values.length
              + " arguments");
    }
    return Values.of(member);
  }

  private static @Nullable Object ofTime(ZonedDateTime time, String name) {
    return switch (name) {
      case "Unix" -> time.toEpochSecond();
      case "UnixMilli" -> Times.sinceEpoch(time, 1000);
      case "UnixMicro" -> Times.sinceEpoch(time, 1_000_000);
      case "UnixNano" -> Times.sinceEpoch(time, 1_000_000_000);
      case "UTC", "Local" -> time.withZoneSameInstant(ZoneOffset.UTC);
      case "Year" -> time.getYear();
      case "Month" -> time.getMonth();
      case "Day" -> time.getDayOfMonth();
      case "YearDay" -> time.getDayOfYear();
      case "Weekday" -> time.getDayOfWeek();
      case "Hour" -> time.getHour();
      case "Minute" -> time.getMinute();
      case "Second" -> time.getSecond();
      case "Nanosecond" -> time.getNano();
      case "IsZero" -> time.isEqual(Times.ZERO);
      default -> null;
    };
  }

  private static @Nullable Object ofTime(ZonedDateTime time, String name, Arguments in) {
    return switch (name) {
      case "Format" -> TimeFormatter.format(time, Times.layout(in));
      case "Before" -> time.isBefore(in.time(0));
      case "After" -> time.isAfter(in.time(0));
      case "Equal" -> time.isEqual(in.time(0));
      case "Add" ->
          time.plusNanos(in.get(0) instanceof Duration span ? span.toNanos() : in.integer(0));
      // This conversion stops at the ends of a long, as Go's subtraction does.
      case "Sub" ->
          Duration.ofNanos(TimeUnit.NANOSECONDS.convert(Duration.between(in.time(0), time)));
      default -> null;
    };
  }

  private static @Nullable Object ofDuration(Duration duration, String name) {
    long nanos = duration.toNanos();
    return switch (name) {
      case "Hours" -> Times.inUnits(nanos, 3_600_000_000_000L);
      case "Minutes" -> Times.inUnits(nanos, 60_000_000_000L);
      case "Seconds" -> Times.inUnits(nanos, 1_000_000_000L);
      case "Milliseconds" -> nanos / 1_000_000;
      case "Microseconds" -> nanos / 1000;
      case "Nanoseconds" -> nanos;
      default -> null;
    };
  }
}
