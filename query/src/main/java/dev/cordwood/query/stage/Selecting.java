package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Stage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** {@code keep} and {@code drop}. No {@code keep} removes an error. */
final class Selecting {
  private Selecting() {}

  static BiFunction<Batch, Allowance, Batch> compile(Stage.Select select) {
    Map<String, List<Filter>> tests = new LinkedHashMap<>();
    for (Filter.LabelMatcher matcher : select.matchers()) {
      if (!select.labels().contains(matcher.label())) {
        tests
            .computeIfAbsent(matcher.label(), _ -> new ArrayList<>())
            .add(LabelFilters.of(matcher));
      }
    }
    Set<String> named = new HashSet<>(select.labels());
    if (select.keep()) {
      named.addAll(tests.keySet());
      named.addAll(List.of(LabelNames.ERROR, LabelNames.ERROR_DETAILS));
      tests.keySet().removeAll(List.of(LabelNames.ERROR, LabelNames.ERROR_DETAILS));
    }
    Set<String> columns =
        named.stream()
            .flatMap(label -> LabelColumns.of(label).stream())
            .collect(Collectors.toSet());
    Map<String, RowFilter> losers = new LinkedHashMap<>();
    tests.forEach(
        (label, any) ->
            losers.put(
                label,
                RowFilter.compile(select.keep() ? Filter.not(Filter.or(any)) : Filter.or(any))));
    return (batch, allowance) -> {
      Batch result =
          batch.without(
              column ->
                  LabelColumns.ALL.matches(column) && columns.contains(column) != select.keep());
      for (Map.Entry<String, RowFilter> each : losers.entrySet()) {
        result =
            RowLabels.remove(result, each.getKey(), () -> batch.filter(each.getValue()), allowance);
      }
      return result;
    };
  }
}
