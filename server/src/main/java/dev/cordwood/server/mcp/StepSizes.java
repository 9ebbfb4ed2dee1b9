package dev.cordwood.server.mcp;

import dev.cordwood.query.value.Durations;
import dev.cordwood.storage.block.TimeRange;
import java.util.Arrays;
import java.util.stream.Stream;

/** The argument {@code step}. */
final class StepSizes {
  private static final int USUAL_STEPS = 30;
  private static final int MOST_STEPS = 500;
  private static final long[] ROUND =
      Stream.of(
              "1s 2s 5s 10s 15s 30s 1m 2m 5m 10m 15m 30m 1h 2h 3h 6h 12h 1d 2d 7d 30d 1y 20y"
                  .split(" "))
          .mapToLong(Durations::parse)
          .toArray();

  private StepSizes() {}

  /** The step that was asked for, or else a round one. The answer tells which. */
  static long choose(Call call, TimeRange times) {
    long step = call.duration("step", least(times, USUAL_STEPS));
    if (count(times, step) > MOST_STEPS) {
      throw call.inputs()
          .expected(
              "step",
              "long enough to cut the range into at most %d steps, such as %s"
                  .formatted(MOST_STEPS, Durations.format(least(times, MOST_STEPS))));
    }
    call.answer().json.put("step", Durations.format(step));
    return step;
  }

  /** How many steps cover the times, whose length a long may not hold. */
  static double count(TimeRange times, long step) {
    long whole = Long.divideUnsigned(times.max() - times.min(), step);
    return whole < 0 ? Double.MAX_VALUE : whole + 1.0;
  }

  private static long least(TimeRange times, int most) {
    return Arrays.stream(ROUND)
        .filter(step -> count(times, step) <= most)
        .findFirst()
        .orElseThrow();
  }
}
