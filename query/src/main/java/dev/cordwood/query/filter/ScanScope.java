package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Filter;
import dev.cordwood.storage.block.StreamSelector;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The times and streams outside which a filter matches nothing, for choosing blocks. */
public final class ScanScope {
  /** ANDs of ORs multiply out; beyond this many alternatives, a conjunct is left to the rows. */
  private static final int MOST_ALTERNATIVES = 64;

  private static final TimeRange NEVER = new TimeRange(Long.MAX_VALUE, Long.MIN_VALUE);

  private ScanScope() {}

  public static TimeRange timeRange(Filter filter) {
    return switch (filter) {
      case Filter.Time(TimeRange range) -> range;
      case Filter.And(List<Filter> operands) ->
          operands.stream().map(ScanScope::timeRange).reduce(TimeRange.ALL, TimeRange::intersect);
      case Filter.Or(List<Filter> operands) ->
          operands.stream()
              .map(ScanScope::timeRange)
              .filter(range -> !range.isEmpty())
              .reduce(NEVER, TimeRange::span);
      default -> TimeRange.ALL;
    };
  }

  public static StreamSelector streams(Filter filter) {
    return switch (filter) {
      case Filter.Labels labels -> new LabelMatch(labels).selector();
      case Filter.Streams streams -> new StreamMatch(streams).selector();
      case Filter.And(List<Filter> operands) ->
          operands.stream().map(ScanScope::streams).reduce(StreamSelector.ALL, ScanScope::both);
      case Filter.Or(List<Filter> operands) -> {
        List<List<StreamSelector.Condition>> alternatives =
            operands.stream().flatMap(operand -> streams(operand).alternatives().stream()).toList();
        yield alternatives.stream().anyMatch(List::isEmpty)
            ? StreamSelector.ALL
            : new StreamSelector(alternatives);
      }
      default -> StreamSelector.ALL;
    };
  }

  private static StreamSelector both(StreamSelector a, StreamSelector b) {
    if (a.equals(StreamSelector.ALL)) {
      return b;
    }
    if (a.alternatives().size() * b.alternatives().size() > MOST_ALTERNATIVES) {
      return a;
    }
    List<List<StreamSelector.Condition>> alternatives = new ArrayList<>();
    for (List<StreamSelector.Condition> first : a.alternatives()) {
      for (List<StreamSelector.Condition> second : b.alternatives()) {
        alternatives.add(Stream.concat(first.stream(), second.stream()).toList());
      }
    }
    return new StreamSelector(alternatives);
  }
}
