package dev.cordwood.query.logql.syntax;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Stage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A LogQL query. Durations are nanoseconds. */
public sealed interface Expr {
  /** A selector and its pipeline. */
  record Logs(List<Filter.LabelMatcher> selector, List<Stage> stages) implements Expr {
    public Logs {
      selector = List.copyOf(selector);
      stages = List.copyOf(stages);
    }

    public Stage.@Nullable Unwrap unwrap() {
      return stages.stream()
          .filter(Stage.Unwrap.class::isInstance)
          .map(Stage.Unwrap.class::cast)
          .findFirst()
          .orElse(null);
    }
  }

  /** A query whose result is numbers. */
  sealed interface Metric extends Expr {}

  /** A number. Arithmetic on numbers alone is done by the parser. */
  record Scalar(double value) implements Metric {}

  /** {@code vector(1)} */
  record Vector(double value) implements Metric {}

  /**
   * At a time t, it reads the rows after {@code t - offset - range} and up to {@code t - offset}.
   */
  record Range(
      RangeFunction function,
      double quantile,
      Logs logs,
      long range,
      long offset,
      @Nullable Grouping grouping)
      implements Metric {}

  /** The count is that of {@code topk} and {@code bottomk}. */
  record Aggregation(Aggregator aggregator, int count, Metric operand, @Nullable Grouping grouping)
      implements Metric {}

  /** With {@code bool}, a comparison gives 0 or 1 instead of filtering. */
  record Binary(Operator operator, boolean bool, Matching matching, Metric left, Metric right)
      implements Metric {}

  record LabelReplace(
      Metric operand, String target, String replacement, String source, String pattern)
      implements Metric {}

  /** {@code by (labels)} or {@code on (labels)}; otherwise {@code without} or {@code ignoring}. */
  record Grouping(boolean by, List<String> labels) {
    public static final Grouping EACH_SERIES = new Grouping(false, List.of());
    public static final Grouping ONE_GROUP = new Grouping(true, List.of());

    public Grouping {
      labels = List.copyOf(labels);
    }
  }

  /** How the series of two vectors pair up; {@code copied} go from the one side to the many. */
  record Matching(Grouping key, Many many, List<String> copied) {
    public static final Matching DEFAULT =
        new Matching(Grouping.EACH_SERIES, Many.NEITHER, List.of());

    public Matching {
      copied = List.copyOf(copied);
    }
  }

  /** The side that {@code group_left} or {@code group_right} names. */
  enum Many {
    NEITHER,
    LEFT,
    RIGHT
  }

  /** Each is spelt as its name in lower case. */
  enum Aggregator {
    SUM,
    AVG,
    MIN,
    MAX,
    COUNT,
    STDDEV,
    STDVAR,
    TOPK,
    BOTTOMK,
    APPROX_TOPK,
    SORT,
    SORT_DESC;

    public boolean takesCount() {
      return this == TOPK || this == BOTTOMK || this == APPROX_TOPK;
    }

    public boolean sorts() {
      return this == SORT || this == SORT_DESC;
    }
  }
}
