package dev.cordwood.server.rules.expression;

import dev.cordwood.storage.block.TimeRange;

/** What one evaluation covers: from the time of the one before it to just before its own. */
public record Period(long from, long time) {
  TimeRange range() {
    return new TimeRange(from, time - 1);
  }
}
