package dev.cordwood.query.logql.metric;

/**
 * What a {@link Measure} found in some rows of a series that are in the same windows.
 *
 * @param time a time that is in just those windows
 */
record TimeSlice(long time, long count, double value, double extra) {}
