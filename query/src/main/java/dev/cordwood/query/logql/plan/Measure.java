package dev.cordwood.query.logql.plan;

import dev.cordwood.query.logql.syntax.Expr;

/** What the engine works out for each slice of a series, from which any window's value follows. */
public enum Measure {
  COUNT,
  BYTES,
  SUM,
  MIN,
  MAX,
  /** The mean, and as the extra the standard deviation. */
  SPREAD,
  /** The sample, and its time. */
  FIRST,
  LAST,
  /** A slice for each distinct sample. */
  VALUES,
  /** A slice for each distinct sample and time. */
  SAMPLES;

  static Measure of(Expr.Range range) {
    return switch (range.function()) {
      case COUNT_OVER_TIME, ABSENT_OVER_TIME -> COUNT;
      case RATE -> range.logs().unwrap() == null ? COUNT : SUM;
      case BYTES_OVER_TIME, BYTES_RATE -> BYTES;
      case SUM_OVER_TIME, AVG_OVER_TIME -> SUM;
      case MIN_OVER_TIME -> MIN;
      case MAX_OVER_TIME -> MAX;
      case STDDEV_OVER_TIME, STDVAR_OVER_TIME -> SPREAD;
      case FIRST_OVER_TIME -> FIRST;
      case LAST_OVER_TIME -> LAST;
      case QUANTILE_OVER_TIME -> VALUES;
      case RATE_COUNTER -> SAMPLES;
    };
  }
}
