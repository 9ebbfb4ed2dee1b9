package dev.cordwood.server.select.request;

import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.query.value.TimeLiterals;
import dev.cordwood.server.http.Arguments;
import dev.cordwood.server.http.Exchange;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.storage.block.TimeRange;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Locale;

/**
 * A request's arguments as the types that they stand for. An empty one counts as missing, and one
 * that cannot be read is a 400.
 *
 * @param now what relative times count from
 */
public record Parameters(Arguments arguments, long now) {
  public static Parameters of(Exchange exchange) throws IOException {
    return new Parameters(exchange.arguments(), currentTime());
  }

  public static long currentTime() {
    Instant instant = Instant.now();
    return instant.getEpochSecond() * Durations.SECOND + instant.getNano();
  }

  public String text(String name) {
    return arguments.get(name);
  }

  public String required(String name) {
    if (text(name).isEmpty()) {
      throw new HttpError(400, "the argument " + name + " is missing");
    }
    return text(name);
  }

  public long count(String name) {
    try {
      long count = text(name).isEmpty() ? 0 : Long.parseLong(text(name));
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException _) {
      // It is refused like a negative one.
    }
    throw expected(name, "a whole number that is not negative");
  }

  /** A count in which zero stands for {@code otherwise}. */
  public long limit(String name, long otherwise) {
    long count = count(name);
    return count == 0 ? otherwise : count;
  }

  public boolean flag(String name, boolean otherwise) {
    return switch (text(name).toLowerCase(Locale.ROOT)) {
      case "" -> otherwise;
      case "1", "t", "true" -> true;
      case "0", "f", "false" -> false;
      default -> throw expected(name, "1, true, 0 or false");
    };
  }

  /** Nanoseconds, and zero if it is missing. */
  public long duration(String name) {
    String text = text(name);
    long nanos = (text.isEmpty() || text.equals("0")) ? 0 : Durations.parse(text);
    if (nanos == Durations.INVALID) {
      throw expected(name, "a duration such as 500ms, 30s or 1h30m");
    }
    return nanos;
  }

  public long time(String name, long otherwise) {
    if (text(name).isEmpty()) {
      return otherwise;
    }
    TimeRange named = TimeLiterals.parse(text(name), now, ZoneId.systemDefault());
    if (named == null) {
      throw expected(name, "a time such as 2026-01-05T10:00:00Z, 1767607200, now or 5m");
    }
    return named.min();
  }

  /** From {@code start} to just before {@code end}. */
  public TimeRange times() {
    long end = time("end", Long.MAX_VALUE);
    return new TimeRange(
        time("start", Long.MIN_VALUE), end == Long.MAX_VALUE ? end : Saturated.add(end, -1));
  }

  /** What a query's relative times count from: {@code time}, else the range's end, else now. */
  public long queryTime() {
    long last = times().max();
    return time("time", last == Long.MAX_VALUE ? now : last);
  }

  public HttpError expected(String name, String what) {
    return new HttpError(
        400, "the argument %s must be %s, not %s".formatted(name, what, Quoting.quote(text(name))));
  }
}
