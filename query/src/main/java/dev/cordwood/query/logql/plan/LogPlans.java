package dev.cordwood.query.logql.plan;

import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.logql.syntax.Expr;
import dev.cordwood.query.stage.LabelFilters;
import dev.cordwood.query.stage.LineFilters;
import dev.cordwood.query.stage.StageColumns;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.List;

/**
 * Log queries. Their rows have {@code _time}, {@code _stream}, {@code _msg} and {@link
 * LabelColumns}.
 */
public final class LogPlans {
  private static final Pipe ONLY_LABELS =
      new Pipe.Keep(
          List.of(
              FieldPattern.of(Fields.TIME),
              FieldPattern.of(Fields.STREAM),
              FieldPattern.MESSAGE,
              LabelColumns.ALL));

  private LogPlans() {}

  /** All the rows, in no order. The planner moves filters to the scan where stages allow that. */
  public static Query rows(Expr.Logs logs) {
    List<Pipe> pipes = new ArrayList<>(List.of(ONLY_LABELS));
    logs.stages().forEach(stage -> lower(stage, pipes));
    return Query.of(selector(logs.selector())).withPipes(pipes);
  }

  /** The oldest or newest rows, in that order. Stages after the last filter see only those. */
  public static Query first(Expr.Logs logs, boolean newest, long limit) {
    Query all = rows(logs);
    List<Pipe> pipes = new ArrayList<>(all.pipes());
    int place = pipes.size();
    while (place > 1 && canFollowSort(pipes.get(place - 1))) {
      place--;
    }
    pipes.add(place, Pipe.Sort.by(new SortKey(Fields.TIME, newest)).withPage(0, limit));
    return all.withPipes(pipes);
  }

  /** A sort keeps only the columns that are listed, and derived labels are not. */
  private static boolean canFollowSort(Pipe pipe) {
    return pipe instanceof Stage stage
        && !StageColumns.dropsRows(stage)
        && StageColumns.read(stage, List.of())
            .noneMatch(column -> LabelColumns.ALL_DERIVED.matches(column.name()));
  }

  /**
   * Postings cannot find a label whose stored name may differ, but its field's token filter can.
   */
  public static Filter selector(List<Filter.LabelMatcher> matchers) {
    List<Filter> filters = new ArrayList<>(List.of(new Filter.Labels(matchers)));
    for (Filter.LabelMatcher each : matchers) {
      if (each.label().contains("_")
          && !LabelNames.isDerived(each.label())
          && !each.negated()
          && !each.regexp()
          && !each.value().isEmpty()) {
        filters.add(Filter.on(LabelColumns.value(each.label()), new Condition.Exact(each.value())));
      }
    }
    return Filter.and(filters);
  }

  private static void lower(Stage stage, List<Pipe> pipes) {
    Filter filter =
        switch (stage) {
          case Stage.LineFilter lines -> LineFilters.necessary(lines);
          case Stage.LabelFilter(LabelTest test) -> LabelFilters.plain(test);
          default -> null;
        };
    if (filter != null && !filter.equals(Filter.ALL)) {
      pipes.add(new Pipe.Where(filter));
    }
    if (filter == null
        || (stage instanceof Stage.LineFilter lines && !LineFilters.isPlain(lines))) {
      pipes.add(stage);
    }
  }
}
