package dev.cordwood.query.logql.plan;

import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.value.Numeral;

/** The times at which a metric query is evaluated: {@code count} of them from {@code first} on. */
public record Steps(long first, long step, int count) {
  public static Steps at(long time) {
    return new Steps(time, 1, 1);
  }

  public long time(int place) {
    return first + place * step;
  }

  /** A key whose buckets last a step, and of which one starts at {@code start}. */
  public GroupKey cutBefore(String field, long start) {
    return new GroupKey(
        field,
        new Bucket.Step(
            Numeral.of(step), Numeral.of(Math.floorMod(-Math.floorMod(start, step), step))));
  }

  public long last() {
    return time(count - 1);
  }
}
