package dev.cordwood.query.stage;

import static java.util.Objects.requireNonNull;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.filter.RowFilter;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.value.Ipv6Reader;
import dev.cordwood.storage.column.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Label filters. Those on strings are LogsQL's filters. A value that a comparison cannot read sets
 * {@code __error__} and keeps its row.
 */
public final class LabelFilters {
  private LabelFilters() {}

  /** A regular expression that must match a whole value. */
  public static String anchored(String pattern) {
    return "^(?:" + pattern + ")$";
  }

  /** The test as a filter, if it compares only strings. */
  public static @Nullable Filter plain(LabelTest test) {
    return switch (test) {
      case LabelTest.Match(Filter.LabelMatcher matcher) -> of(matcher);
      case LabelTest.Logic(boolean any, List<LabelTest> operands) -> {
        List<Filter> filters = new ArrayList<>();
        for (LabelTest operand : operands) {
          Filter filter = plain(operand);
          if (filter == null) {
            yield null;
          }
          filters.add(filter);
        }
        yield any ? Filter.or(filters) : Filter.and(filters);
      }
      case LabelTest.Compare _, LabelTest.Address _ -> null;
    };
  }

  static Filter of(Filter.LabelMatcher matcher) {
    Condition condition =
        matcher.regexp()
            ? new Condition.Regexp(anchored(matcher.value().toString()))
            : new Condition.Exact(matcher.value());
    String own = LabelColumns.value(matcher.label());
    Filter matches = Filter.on(own, condition);
    if (LabelNames.isDerived(matcher.label())) {
      Filter present = Filter.on(own, Condition.NOT_EMPTY);
      matches =
          Filter.or(
              Filter.and(present, matches),
              Filter.and(
                  Filter.not(present),
                  Filter.on(LabelColumns.derived(matcher.label()), condition)));
    }
    return matcher.negated() ? Filter.not(matches) : matches;
  }

  /** One batch's way through a test, on which it may gain errors. */
  private static final class Trial {
    Batch batch;
    final Allowance allowance;

    Trial(Batch batch, Allowance allowance) {
      this.batch = batch;
      this.allowance = allowance;
    }

    /** The same rows as they are now. */
    Batch current(Batch rows) {
      return batch.select(rows.rows(), rows.count());
    }
  }

  /** Tells which of some rows pass. */
  private interface Judge {
    IntPredicate judge(Trial trial, Batch rows);
  }

  static BiFunction<Batch, Allowance, Batch> compile(LabelTest test) {
    Judge judge = judge(test);
    return (batch, allowance) -> {
      Trial trial = new Trial(batch, allowance);
      IntPredicate passes = judge.judge(trial, batch);
      return RowLabels.where(trial.batch, passes);
    };
  }

  private static Judge judge(LabelTest test) {
    return switch (test) {
      case LabelTest.Logic(boolean any, List<LabelTest> operands) ->
          logic(any, operands.stream().map(LabelFilters::judge).toList());
      case LabelTest.Match(Filter.LabelMatcher matcher) -> {
        RowFilter filter = RowFilter.compile(of(matcher));
        yield (_, rows) -> {
          Column passed = RowLabels.marking(rows.filter(filter));
          return row -> !passed.isEmpty(row);
        };
      }
      case LabelTest.Compare compare -> comparison(compare);
      case LabelTest.Address address -> address(address);
    };
  }

  /**
   * As in Loki, "or" stops at an operand that holds and "and" tries them all, which errors show.
   */
  private static Judge logic(boolean any, List<Judge> operands) {
    return (trial, rows) -> {
      boolean[] settled = new boolean[rows.size()];
      Batch open = rows;
      for (int at = 0; at < operands.size() && open.count() > 0; at++) {
        IntPredicate passes = operands.get(at).judge(trial, trial.current(open));
        for (int i = 0; i < open.count(); i++) {
          int row = open.rows()[i];
          settled[row] |= passes.test(row) == any;
        }
        open = any ? RowLabels.where(open, row -> !settled[row]) : open;
      }
      return row -> settled[row] == any;
    };
  }

  private static Judge comparison(LabelTest.Compare test) {
    double bound = requireNonNull(Quantities.parseBound(test.bound(), test.unit()));
    return (trial, rows) -> {
      IntPredicate has = RowLabels.has(rows, test.label(), trial.allowance);
      Quantities found =
          Quantities.of(rows, RowLabels.read(rows, test.label(), trial.allowance), test.unit());
      if (found.hasUnreadable()) {
        Column errors = rows.column(LabelColumns.value(LabelNames.ERROR));
        Batch failed =
            RowLabels.where(
                rows, row -> has.test(row) && found.isUnreadable(row) && errors.isEmpty(row));
        trial.batch =
            RowLabels.fail(
                trial.batch,
                failed,
                "LabelFilterErr",
                Quantities.complaint(test.label(), test.unit()),
                trial.allowance);
      }
      return row ->
          found.isUnreadable(row)
              ? has.test(row)
              : test.comparison().holds(found.value(row), bound);
    };
  }

  private static Judge address(LabelTest.Address test) {
    AddressRange range = AddressRange.parse(test.addresses());
    return (trial, rows) -> {
      Ipv6Reader reader = new Ipv6Reader();
      Column errors = rows.column(LabelColumns.value(LabelNames.ERROR));
      IntPredicate has = RowLabels.has(rows, test.label(), trial.allowance);
      IntPredicate inRange =
          LineFilters.eachValue(
              rows,
              RowLabels.read(rows, test.label(), trial.allowance),
              value -> range.isIn(value, reader));
      return row -> !errors.isEmpty(row) || (has.test(row) && inRange.test(row) != test.negated());
    };
  }
}
