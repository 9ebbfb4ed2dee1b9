package dev.cordwood.query.logql.metric;

import dev.cordwood.query.logql.syntax.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The range functions, over the slices in one window, of which there is at least one. */
final class WindowValues {
  /**
   * How much longer than usual the gap at a window's edge may be for a counter to reach across it.
   */
  private static final double LONGEST_GAP = 1.1;

  private WindowValues() {}

  static double of(Expr.Range range, List<TimeSlice> slices, long end) {
    double seconds = range.range() / 1e9;
    return switch (range.function()) {
      case COUNT_OVER_TIME, ABSENT_OVER_TIME -> count(slices);
      case RATE -> (range.logs().unwrap() == null ? count(slices) : sum(slices)) / seconds;
      case BYTES_OVER_TIME, SUM_OVER_TIME -> sum(slices);
      case BYTES_RATE -> sum(slices) / seconds;
      case AVG_OVER_TIME -> sum(slices) / count(slices);
      case MIN_OVER_TIME -> numbers(slices).min().orElse(Double.NaN);
      case MAX_OVER_TIME -> numbers(slices).max().orElse(Double.NaN);
      case FIRST_OVER_TIME -> slices.getFirst().value();
      case LAST_OVER_TIME -> slices.getLast().value();
      case STDVAR_OVER_TIME -> variance(slices);
      case STDDEV_OVER_TIME -> Math.sqrt(variance(slices));
      case QUANTILE_OVER_TIME -> quantile(range.quantile(), slices);
      case RATE_COUNTER -> increase(slices, range.range(), end) / seconds;
    };
  }

  private static double count(List<TimeSlice> slices) {
    double count = 0;
    for (TimeSlice slice : slices) {
      count += (double) slice.count();
    }
    return count;
  }

  private static double sum(List<TimeSlice> slices) {
    return slices.stream().mapToDouble(TimeSlice::value).sum();
  }

  private static DoubleStream numbers(List<TimeSlice> slices) {
    return slices.stream().mapToDouble(TimeSlice::value).filter(value -> !Double.isNaN(value));
  }

  private static double variance(List<TimeSlice> slices) {
    double count = count(slices);
    double mean =
        slices.stream().mapToDouble(each -> (double) each.count() * each.value()).sum() / count;
    return slices.stream()
            .mapToDouble(
                each ->
                    (double) each.count()
                        * (Math.pow(each.extra(), 2) + Math.pow(each.value() - mean, 2)))
            .sum()
        / count;
  }

  /** Exact, and between two samples a mix of them. NaN is the least. */
  private static double quantile(double phi, List<TimeSlice> slices) {
    if (phi < 0 || phi > 1) {
      return phi * Double.POSITIVE_INFINITY;
    }
    List<TimeSlice> sorted = new ArrayList<>(slices);
    sorted.sort((a, b) -> Double.compare(-b.value(), -a.value()));
    double rank = phi * (count(slices) - 1);
    double weight = rank - Math.floor(rank);
    double lower = valueAt((long) rank, sorted);
    return weight == 0 ? lower : lower * (1 - weight) + valueAt((long) rank + 1, sorted) * weight;
  }

  private static double valueAt(long rank, List<TimeSlice> sorted) {
    long passed = 0;
    for (TimeSlice slice : sorted) {
      passed += slice.count();
      if (passed > rank) {
        return slice.value();
      }
    }
    return sorted.getLast().value();
  }

  /** A counter's growth across resets, stretched towards the window's edges as Prometheus does. */
  private static double increase(List<TimeSlice> samples, long range, long end) {
    TimeSlice first = samples.getFirst();
    TimeSlice last = samples.getLast();
    double covered = (double) (last.time() - first.time());
    if (covered == 0) {
      return 0;
    }
    double growth = last.value() - first.value();
    for (int at = 1; at < samples.size(); at++) {
      double before = samples.get(at - 1).value();
      growth += samples.get(at).value() < before ? before : 0;
    }
    double usualGap = covered / (count(samples) - 1);
    double before = reach((double) (range - (end - first.time())), usualGap);
    if (growth > 0 && first.value() >= 0) {
      // It cannot have been below zero.
      before = Math.min(before, covered * first.value() / growth);
    }
    return growth * (covered + before + reach((double) (end - last.time()), usualGap)) / covered;
  }

  private static double reach(double gap, double usualGap) {
    return gap < LONGEST_GAP * usualGap ? gap : usualGap / 2;
  }
}
