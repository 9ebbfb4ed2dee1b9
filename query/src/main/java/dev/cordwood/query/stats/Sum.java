package dev.cordwood.query.stats;

import dev.cordwood.query.tree.FieldPattern;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/**
 * {@code sum}, {@code avg} and {@code rate_sum}. What each addition rounds away is kept aside, so
 * that the result does not depend on the order of the rows.
 */
final class Sum extends Moments {
  private final DoubleBinaryOperator ofSumAndCount;

  Sum(List<FieldPattern> fields, DoubleBinaryOperator ofSumAndCount) {
    super(fields);
    this.ofSumAndCount = ofSumAndCount;
  }

  @Override
  void merge(int at, double count, double sum, double error) {
    double before = states[at + 1];
    double after = before + sum;
    double added = after - before;
    states[at] += count;
    states[at + 1] = after;
    states[at + 2] += error + ((before - (after - added)) + (sum - added));
  }

  @Override
  double result(int at) {
    double sum = states[at + 1];
    return ofSumAndCount.applyAsDouble(
        Double.isFinite(sum) ? sum + states[at + 2] : sum, states[at]);
  }
}
