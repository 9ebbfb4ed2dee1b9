package dev.cordwood.query.tree;

import dev.cordwood.query.value.Numeral;

/** How a group key is rounded down. Sizes and offsets of time are nanoseconds. */
public sealed interface Bucket {
  /** As written after {@code offset}, or zero. */
  Numeral offset();

  /** A fixed width, also for {@code hour} or {@code day}; {@code /24} is a width of 256. */
  record Step(Numeral size, Numeral offset) implements Bucket {}

  /** A UTC week from Monday, a month or a year. */
  record Calendar(Unit unit, Numeral offset) implements Bucket {}

  enum Unit {
    WEEK,
    MONTH,
    YEAR
  }
}
