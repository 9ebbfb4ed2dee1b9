package dev.cordwood.query.group;

import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.tree.Pipe;
import java.util.List;

/**
 * A stats pipe, ready for any number of tables.
 *
 * @param conditions each aggregate's {@code if (...)}
 * @param rateSeconds what rates are divided by, or zero
 */
record GroupPlan(Pipe.Stats stats, List<RowFilter> conditions, double rateSeconds) {
  static GroupPlan of(Pipe.Stats stats, double rateSeconds) {
    return new GroupPlan(
        stats,
        stats.aggregates().stream().map(each -> RowFilter.compile(each.condition())).toList(),
        rateSeconds);
  }

  int keyCount() {
    return stats.by().size();
  }
}
