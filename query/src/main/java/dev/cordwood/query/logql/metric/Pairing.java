package dev.cordwood.query.logql.metric;

import dev.cordwood.query.exec.QueryException;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.logql.syntax.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A binary operator, which pairs the series of its two sides by their labels. */
final class Pairing implements Vectors {
  private final Expr.Binary binary;
  private final Vectors left;
  private final Vectors right;
  private final UnaryOperator<Labels> keyOf;

  Pairing(Expr.Binary binary, Vectors left, Vectors right, PlanRunner source) {
    this.binary = binary;
    this.left = left;
    this.right = right;
    this.keyOf =
        Relabelling.remembered(
            labels -> labels.grouped(binary.matching().key()).withoutEmpty(), source);
  }

  @Override
  public List<Sample> at(long time) {
    List<Sample> lefts = left.at(time);
    List<Sample> rights = right.at(time);
    List<Sample> results = new ArrayList<>();
    if (binary.operator() == Operator.OR) {
      results.addAll(lefts);
      results.addAll(matched(rights, lefts, false));
    } else if (binary.operator().isOnSets()) {
      results.addAll(matched(lefts, rights, binary.operator() == Operator.AND));
    } else if (binary.left() instanceof Expr.Scalar(double number)) {
      rights.forEach(each -> add(each.labels(), number, each.value(), each.value(), results));
    } else if (binary.right() instanceof Expr.Scalar(double number)) {
      lefts.forEach(each -> add(each.labels(), each.value(), number, each.value(), results));
    } else {
      pair(lefts, rights, results);
    }
    return results;
  }

  private List<Sample> matched(List<Sample> samples, List<Sample> others, boolean wanted) {
    Set<Labels> keys =
        others.stream().map(each -> keyOf.apply(each.labels())).collect(Collectors.toSet());
    return samples.stream()
        .filter(each -> keys.contains(keyOf.apply(each.labels())) == wanted)
        .toList();
  }

  private void pair(List<Sample> lefts, List<Sample> rights, List<Sample> results) {
    Expr.Many many = binary.matching().many();
    boolean swapped = many == Expr.Many.RIGHT;
    Map<Labels, Sample> ones = new HashMap<>();
    for (Sample one : swapped ? lefts : rights) {
      Labels key = keyOf.apply(one.labels());
      if (ones.put(key, one) != null) {
        throw invalid(
            "several series on the %s side match %s; many-to-many matching is not allowed"
                .formatted(swapped ? "left" : "right", key));
      }
    }
    Set<Labels> taken = new HashSet<>();
    for (Sample sample : swapped ? rights : lefts) {
      Labels key = keyOf.apply(sample.labels());
      Sample one = ones.get(key);
      if (one == null) {
        continue;
      }
      Labels labels = many == Expr.Many.NEITHER ? key : sample.labels().withoutEmpty();
      for (String copied : binary.matching().copied()) {
        labels = labels.with(copied, one.labels().get(copied));
      }
      if (!taken.add(labels)) {
        throw invalid(
            many == Expr.Many.NEITHER
                ? "several series on the left side match "
                    + key
                    + "; many-to-one matching needs group_left"
                : "several series would get the labels " + labels);
      }
      double first = swapped ? one.value() : sample.value();
      add(labels, first, swapped ? sample.value() : one.value(), first, results);
    }
  }

  /** A comparison that filters gives {@code kept} where it holds. */
  private void add(Labels labels, double first, double second, double kept, List<Sample> results) {
    double value = binary.operator().apply(first, second);
    if (!binary.operator().compares() || binary.bool()) {
      results.add(new Sample(labels, value));
    } else if (value != 0) {
      results.add(new Sample(labels, kept));
    }
  }

  private static QueryException invalid(String reason) {
    return new QueryException(QueryException.Kind.INVALID, reason);
  }
}
