package dev.cordwood.query.template;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.gotext.GoDurations;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Month;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What Go's templates make of a value: its truth, its type, its items and its text. */
final class Values {
  private Values() {}

  /** A value from outside, as one of the types that templates know. */
  static Object of(@Nullable Object value) {
    return switch (value) {
      case null -> Nil.VALUE;
      case Integer number -> number.longValue();
      case Float number -> number.doubleValue();
      default -> value;
    };
  }

  static boolean isTrue(Object value) {
    return switch (value) {
      case String text -> !text.isEmpty();
      case Boolean truth -> truth;
      case Double number -> number != 0;
      case List<?> list -> !list.isEmpty();
      case Map<?, ?> map -> !map.isEmpty();
      default -> value != Nil.VALUE && !plain(value).equals(0L);
    };
  }

  /** The integer behind a duration, month or weekday; any other value itself. */
  static Object plain(Object value) {
    return switch (value) {
      case Duration duration -> duration.toNanos();
      case Month month -> (long) month.getValue();
      case DayOfWeek day -> day.getValue() % 7L;
      default -> value;
    };
  }

  static String typeName(Object value) {
    return switch (value) {
      case String _ -> "string";
      case Long _ -> "int";
      case Double _ -> "float64";
      case Boolean _ -> "bool";
      case List<?> _ -> "[]interface {}";
      case JsonValues.JsonObject _ -> "map[string]interface {}";
      case Map<?, ?> _ -> "map[string]string";
      case ZonedDateTime _ -> "time.Time";
      case Duration _ -> "time.Duration";
      case Month _ -> "time.Month";
      case DayOfWeek _ -> "time.Weekday";
      case Nil _ -> "<nil>";
      default -> "interface {}";
    };
  }

  static List<?> sortedKeys(Map<?, ?> map) {
    List<Object> keys = new ArrayList<>(map.keySet());
    if (!(map instanceof SortedMap)) {
      keys.sort(Comparator.comparing(Object::toString));
    }
    return keys;
  }

  static Object item(Object container, Object key) {
    if (container instanceof Map<?, ?> map && key instanceof String) {
      Object value = map.get(key);
      return value == null && !(map instanceof JsonValues.JsonObject) ? "" : of(value);
    }
    if (container instanceof List<?> list && key instanceof Long index) {
      return of(list.get(within(index, list.size() - 1)));
    }
    if (container instanceof String text && key instanceof Long index) {
      byte[] bytes = text.getBytes(UTF_8);
      return bytes[within(index, bytes.length - 1)] & 0xffL;
    }
    throw new TemplateException("cannot index " + typeName(container) + " with " + typeName(key));
  }

  static int within(long index, int last) {
    if (index < 0 || index > last) {
      throw new TemplateException("index out of range: " + index);
    }
    return (int) index;
  }

  /** What an action prints in the value's place. */
  static Object printable(Object value) {
    return value == Nil.VALUE ? "<no value>" : value;
  }

  /** What {@code %v} prints. */
  static String text(Object value) {
    return switch (value) {
      case String text -> text;
      case Double number -> FloatText.format(number, 'g', -1);
      case List<?> _, Map<?, ?> _ -> containerText(value, Values::text);
      case ZonedDateTime time ->
          TimeFormatter.format(time, "2006-01-02 15:04:05.999999999 -0700 MST");
      case Duration duration -> GoDurations.format(duration.toNanos());
      case Month month -> TimeField.MONTHS.get(month.getValue() - 1);
      case DayOfWeek day -> TimeField.WEEKDAYS.get(day.getValue() - 1);
      case Nil _ -> "<nil>";
      default -> value.toString();
    };
  }

  static String containerText(Object container, Function<Object, String> itemText) {
    BoundedText out = new BoundedText();
    String separator = "";
    if (container instanceof Map<?, ?> map) {
      out.add("map[");
      for (Object key : sortedKeys(map)) {
        out.add(separator).add(itemText.apply(key)).add(':').add(itemText.apply(of(map.get(key))));
        separator = " ";
      }
    } else {
      out.add('[');
      for (Object item : (List<?>) container) {
        out.add(separator).add(itemText.apply(of(item)));
        separator = " ";
      }
    }
    return out.add(']').toString();
  }
}
