package dev.cordwood.server.loki;

import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.gotext.PrometheusDurations;
import dev.cordwood.query.logql.plan.Steps;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.http.HttpError;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.storage.block.TimeRange;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Locale;

/** A request's times, steps and limits as Loki spells them. Times and durations are nanoseconds. */
record LokiArguments(Parameters parameters) {
  private static final int MOST_STEPS = 11_000;
  private static final int USUAL_STEPS = 250;
  private static final int MOST_DIGITS_OF_SECONDS = 10;

  long time(String name, long otherwise) {
    String text = parameters.text(name);
    if (text.isEmpty()) {
      return otherwise;
    }
    try {
      if (text.matches("-?\\d{1,19}(\\.\\d{0,30})?")) {
        boolean seconds = text.contains(".") || text.length() <= MOST_DIGITS_OF_SECONDS;
        return new BigDecimal(text).movePointRight(seconds ? 9 : 0).toBigInteger().longValueExact();
      }
      Instant instant = OffsetDateTime.parse(text).toInstant();
      return Math.addExact(
          Math.multiplyExact(instant.getEpochSecond(), Durations.SECOND), instant.getNano());
    } catch (ArithmeticException | DateTimeParseException _) {
      throw parameters.expected(
          name,
          "a time from 1678 to 2261, as Unix seconds or nanoseconds or as 2026-01-05T10:00:00Z");
    }
  }

  long duration(String name, long otherwise) {
    String text = parameters.text(name);
    if (text.isEmpty()) {
      return otherwise;
    }
    Double seconds = GoNumbers.parseFloat(text);
    Long nanos =
        seconds == null ? PrometheusDurations.parse(text) : Long.valueOf(Math.round(seconds * 1e9));
    if (nanos == null || nanos < 0 || (seconds != null && !Double.isFinite(seconds))) {
      throw parameters.expected(
          name, "a number of seconds or a duration such as 30s or 1h30m, and not negative");
    }
    return nanos;
  }

  /**
   * From {@code start} to {@code end}, both included. Without a start it lasts {@code since}, or
   * else {@code usual}.
   */
  TimeRange span(long usual) {
    long end = time("end", parameters.now());
    long start =
        time("start", Saturated.add(Math.min(end, parameters.now()), -duration("since", usual)));
    if (end < start) {
      throw new HttpError(400, "end is before start");
    }
    if (end - start < 0) {
      throw new HttpError(400, "start and end are more than 292 years apart");
    }
    return new TimeRange(start, end);
  }

  /** The same without its end. */
  TimeRange halfOpenSpan(long usual) {
    TimeRange span = span(usual);
    return new TimeRange(span.min(), Saturated.add(span.max(), -1));
  }

  long step(long otherwise) {
    long step = duration("step", otherwise);
    if (step == 0) {
      throw parameters.expected("step", "longer than zero");
    }
    return step;
  }

  Steps steps(TimeRange span) {
    long length = span.max() - span.min();
    long step = step(Math.max(length / USUAL_STEPS / Durations.SECOND, 1) * Durations.SECOND);
    if (length / step > MOST_STEPS) {
      throw new HttpError(400, "a series can have at most " + MOST_STEPS + " points; raise step");
    }
    return new Steps(span.min(), step, (int) (length / step) + 1);
  }

  long limit(String name, long otherwise) {
    long limit = parameters.text(name).isEmpty() ? otherwise : parameters.count(name);
    if (limit == 0) {
      throw parameters.expected(name, "above zero");
    }
    return limit;
  }

  boolean newestFirst() {
    return switch (parameters.text("direction").toLowerCase(Locale.ROOT)) {
      case "", "backward" -> true;
      case "forward" -> false;
      default -> throw parameters.expected("direction", "forward or backward");
    };
  }
}
