package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.regex.Regex;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Distinct;
import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.value.Ipv6Reader;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** Line filters. Most are LogsQL's filters; the rest look at each distinct line. */
public final class LineFilters {
  private LineFilters() {}

  /** A LogQL regular expression for the engine, whose dot would otherwise match a newline. */
  public static String withinLines(String pattern) {
    return "(?-s)" + pattern;
  }

  /** Whether {@link #necessary} is the whole test. */
  public static boolean isPlain(Stage.LineFilter filter) {
    return filter.search() != Stage.Search.PATTERN
        && filter.needles().stream().noneMatch(Stage.Needle::addresses);
  }

  /** A filter that every line passes which passes this one. */
  public static Filter necessary(Stage.LineFilter filter) {
    if (!isPlain(filter) && (filter.negated() || filter.search() != Stage.Search.PATTERN)) {
      return Filter.ALL;
    }
    Filter any =
        Filter.or(
            filter.needles().stream()
                .map(needle -> necessary(filter.search(), needle.text()))
                .toList());
    return filter.negated() ? Filter.not(any) : any;
  }

  private static Filter necessary(Stage.Search search, Text text) {
    return switch (search) {
      case TEXT ->
          text.isEmpty() ? Filter.ALL : Filter.on(Fields.MESSAGE, new Condition.Substring(text));
      case REGEXP -> Filter.on(Fields.MESSAGE, new Condition.Regexp(withinLines(text.toString())));
      case PATTERN ->
          Filter.and(
              LinePattern.parse(text.toString()).literals().stream()
                  .map(each -> necessary(Stage.Search.TEXT, each))
                  .toList());
    };
  }

  static BiFunction<Batch, Allowance, Batch> compile(Stage.LineFilter filter) {
    List<BiPredicate<Slice, Ipv6Reader>> tests =
        filter.needles().stream().map(needle -> test(filter.search(), needle)).toList();
    return (batch, _) -> {
      Ipv6Reader reader = new Ipv6Reader();
      IntPredicate found =
          eachValue(
              batch,
              batch.column(Fields.MESSAGE),
              line -> {
                for (BiPredicate<Slice, Ipv6Reader> test : tests) {
                  if (test.test(line, reader)) {
                    return true;
                  }
                }
                return false;
              });
      return RowLabels.where(batch, filter.negated() ? found.negate() : found);
    };
  }

  private static BiPredicate<Slice, Ipv6Reader> test(Stage.Search search, Stage.Needle needle) {
    String text = needle.text().toString();
    if (needle.addresses()) {
      return AddressRange.parse(text)::isIn;
    }
    return switch (search) {
      case TEXT -> {
        byte[] wanted = needle.text().bytes();
        yield (line, _) -> Bytes.indexOf(line.bytes(), line.from(), line.to(), wanted) >= 0;
      }
      case REGEXP -> {
        Regex regex = Regex.compile(withinLines(text));
        yield (line, _) -> regex.find(line);
      }
      case PATTERN -> {
        LinePattern pattern = LinePattern.parse(text);
        yield (line, _) -> pattern.matches(line);
      }
    };
  }

  /** Tests each distinct value of the selected rows, and tells the result by row. */
  static IntPredicate eachValue(Batch batch, Column column, Predicate<Slice> test) {
    Distinct distinct = Distinct.of(batch, column);
    boolean[] passed = new boolean[distinct.size()];
    Slice value = new Slice();
    for (int i = 0; i < distinct.count(); i++) {
      column.read(distinct.rows()[i], value);
      passed[distinct.places()[i]] = test.test(value);
    }
    return row -> passed[distinct.placeOf(row)];
  }
}
