package dev.cordwood.query.logql.syntax;

/** The range aggregations. Each is spelt as its name in lower case. */
public enum RangeFunction {
  COUNT_OVER_TIME,
  RATE,
  BYTES_OVER_TIME,
  BYTES_RATE,
  ABSENT_OVER_TIME,
  SUM_OVER_TIME,
  RATE_COUNTER,
  AVG_OVER_TIME,
  MIN_OVER_TIME,
  MAX_OVER_TIME,
  FIRST_OVER_TIME,
  LAST_OVER_TIME,
  STDDEV_OVER_TIME,
  STDVAR_OVER_TIME,
  QUANTILE_OVER_TIME;

  boolean takesSamples() {
    return this != COUNT_OVER_TIME && this != BYTES_OVER_TIME && this != BYTES_RATE;
  }

  boolean needsSamples() {
    return takesSamples() && this != RATE && this != ABSENT_OVER_TIME;
  }

  boolean takesGrouping() {
    return needsSamples() && this != SUM_OVER_TIME && this != RATE_COUNTER;
  }
}
