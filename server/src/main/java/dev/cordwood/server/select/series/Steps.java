package dev.cordwood.server.select.series;

import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Saturated;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;

/** Time cut into buckets by the arguments {@code step} and {@code offset}, in nanoseconds. */
record Steps(long size, long offset) {
  static Steps of(Parameters parameters) {
    parameters.required("step");
    long size = parameters.duration("step");
    if (size <= 0) {
      throw parameters.expected("step", "more than zero");
    }
    return new Steps(size, Math.floorMod(parameters.duration("offset"), size));
  }

  GroupKey key() {
    return new GroupKey(Fields.TIME, new Bucket.Step(Numeral.of(size), Numeral.of(offset)));
  }

  /** The whole buckets that the range touches. An open end stays open. */
  TimeRange widen(TimeRange range) {
    return new TimeRange(
        range.min() == Long.MIN_VALUE ? range.min() : floor(range.min()),
        range.max() == Long.MAX_VALUE ? range.max() : Saturated.add(floor(range.max()), size - 1));
  }

  long floor(long time) {
    long past = Math.floorMod(Math.floorMod(time, size) - (size - offset), size);
    return Saturated.add(time, -past);
  }

  /** How many buckets start from {@code first} to {@code last}; a long could overflow. */
  double count(long first, long last) {
    return Math.floor(((double) last - (double) first) / size) + 1;
  }
}
