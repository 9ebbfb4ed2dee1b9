package dev.cordwood.query.gotext;

import dev.cordwood.query.value.Durations;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Durations as a query or a rule file spells them: Go's, or whole units from years down. */
public final class PrometheusDurations {
  private static final Pattern WHOLE_UNITS =
      Pattern.compile(
          "(?:(\\d+)y)?(?:(\\d+)w)?(?:(\\d+)d)?(?:(\\d+)h)?(?:(\\d+)m)?(?:(\\d+)s)?(?:(\\d+)ms)?");
  private static final long[] UNITS = {
    Durations.YEAR,
    Durations.WEEK,
    Durations.DAY,
    Durations.HOUR,
    Durations.MINUTE,
    Durations.SECOND,
    Durations.MILLISECOND
  };

  private PrometheusDurations() {}

  /** Nanoseconds, or null if the text is no duration. */
  public static @Nullable Long parse(String text) {
    Matcher matcher = WHOLE_UNITS.matcher(text);
    if (text.isEmpty() || !matcher.matches()) {
      return GoDurations.parse(text);
    }
    try {
      long nanos = 0;
      for (int unit = 0; unit < UNITS.length; unit++) {
        String count = matcher.group(unit + 1);
        nanos =
            Math.addExact(
                nanos, count == null ? 0 : Math.multiplyExact(Long.parseLong(count), UNITS[unit]));
      }
      return nanos;
    } catch (ArithmeticException | NumberFormatException _) {
      return null;
    }
  }

  public static boolean hasWholeUnits(String text) {
    return WHOLE_UNITS.matcher(text).matches();
  }
}
