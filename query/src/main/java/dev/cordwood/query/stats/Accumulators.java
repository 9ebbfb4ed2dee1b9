package dev.cordwood.query.stats;

import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.StatsFunction;
import java.util.List;

/** Chooses the implementation of a stats function. */
public final class Accumulators {
  private Accumulators() {}

  /** A new, empty state. Rates are divided by {@code rateSeconds}, unless that is zero. */
  public static Accumulator of(StatsFunction function, double rateSeconds) {
    return switch (function) {
      case StatsFunction.OverFields(
              StatsFunction.Kind kind,
              List<FieldPattern> fields,
              long limit) ->
          switch (kind) {
            case ANY -> Sample.ofValue(fields);
            case AVG -> new Sum(fields, (sum, count) -> sum / count);
            case COUNT -> new Count(fields, false, 0);
            case COUNT_EMPTY -> new Count(fields, true, 0);
            case COUNT_UNIQ, COUNT_UNIQ_HASH -> new CountUniq(fields, limit);
            case HISTOGRAM -> new Histogram(fields);
            case MAX -> Extreme.ofValues(fields, true);
            case MIN -> Extreme.ofValues(fields, false);
            case RATE -> new Count(List.of(FieldPattern.ALL), false, rateSeconds);
            case RATE_SUM -> new Sum(fields, (sum, _) -> rateSeconds > 0 ? sum / rateSeconds : sum);
            case ROW_ANY -> Sample.ofRow(fields);
            case STDDEV -> new Stddev(fields);
            case SUM -> new Sum(fields, (sum, _) -> sum);
            case SUM_LEN -> new SumLen(fields);
            case UNIQ_VALUES -> new UniqValues(fields, limit);
            case VALUES -> new AllValues(fields, limit);
          };
      case StatsFunction.Quantile(double phi, List<FieldPattern> fields) ->
          new Quantile(phi, fields);
      case StatsFunction.RowAtExtreme(boolean max, String by, List<FieldPattern> fields) ->
          Extreme.ofRow(by, max, fields);
      case StatsFunction.FieldAtExtreme(boolean max, String by, String field) ->
          Extreme.ofField(by, max, field);
      case StatsFunction.JsonValues(List<FieldPattern> fields, List<SortKey> order, long limit) ->
          new JsonValues(fields, order, limit);
    };
  }
}
