package dev.cordwood.query.stats;

import dev.cordwood.query.tree.FieldPattern;
import java.util.List;

/** {@code stddev}, from the mean and the squared distances to it, as Chan, Golub and LeVeque do. */
final class Stddev extends Moments {
  Stddev(List<FieldPattern> fields) {
    super(fields);
  }

  @Override
  void merge(int at, double count, double mean, double squares) {
    double before = states[at];
    double share = count / (before + count);
    double distance = mean - states[at + 1];
    states[at] = before + count;
    states[at + 1] += distance * share;
    states[at + 2] += squares + before * share * distance * distance;
  }

  @Override
  double result(int at) {
    return Math.sqrt(states[at + 2] / states[at]);
  }
}
