package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses the implementation of each filter of a syntax tree. */
final class FilterCompiler {
  private static final ValueTest ANYTHING = new LengthRange(0, Long.MAX_VALUE);
  private static final ValueTest NOTHING = new LengthRange(Long.MAX_VALUE, 0);

  private FilterCompiler() {}

  static RowFilter compile(Filter filter) {
    return switch (filter) {
      case Filter.All _ -> Settled.ALL;
      case Filter.And(List<Filter> operands) -> Conjunction.allOf(compileEach(operands));
      case Filter.Or(List<Filter> operands) -> Conjunction.anyOf(compileEach(operands));
      case Filter.Not(Filter operand) -> Negation.of(compile(operand));
      case Filter.OnField(FieldPattern field, Condition condition) -> compile(field, condition);
      case Filter.CompareFields(String field, Filter.Relation relation, String other) ->
          new FieldComparison(field, relation, other);
      case Filter.Time(TimeRange range) ->
          FieldFilter.of(Fields.TIME, new ColumnScan(new TimeWindow(range)));
      case Filter.DayRange range -> PeriodFilter.of(range);
      case Filter.WeekRange range -> PeriodFilter.of(range);
      case Filter.Labels labels ->
          FieldFilter.of(Fields.STREAM, new ColumnScan(new LabelMatch(labels)));
      case Filter.Streams streams ->
          FieldFilter.of(Fields.STREAM, new ColumnScan(new StreamMatch(streams)));
    };
  }

  private static List<RowFilter> compileEach(List<Filter> filters) {
    List<RowFilter> compiled = new ArrayList<>();
    for (Filter filter : filters) {
      compiled.add(compile(filter));
    }
    return compiled;
  }

  private static RowFilter compile(FieldPattern pattern, Condition condition) {
    Function<String, RowFilter> onField;
    if (condition instanceof Condition.ValueType(String type)) {
      onField = field -> new ValueTypeFilter(field, type);
    } else {
      ColumnScan scan = new ColumnScan(testOf(condition));
      if (!pattern.prefix() || !scan.matchesEmpty()) {
        onField = field -> FieldFilter.of(field, scan);
      } else if (Fields.TIME.startsWith(pattern.name())) {
        // To a prefix, _time is a field that is always there and always empty.
        return Settled.ALL;
      } else {
        onField =
            field ->
                Conjunction.allOf(List.of(FieldFilter.present(field), FieldFilter.of(field, scan)));
      }
    }
    return pattern.prefix()
        ? new AnyFieldFilter(pattern.name(), onField)
        : onField.apply(pattern.name());
  }

  private static ValueTest testOf(Condition condition) {
    return switch (condition) {
      case Condition.Phrase(Text text, boolean anyCase) ->
          text.isEmpty()
              ? LengthRange.EMPTY
              : new Phrase(new Needle(text.bytes(), true, true, anyCase));
      case Condition.Prefix(Text text, boolean anyCase) ->
          text.isEmpty()
              ? LengthRange.NOT_EMPTY
              : new Phrase(new Needle(text.bytes(), true, false, anyCase));
      case Condition.Substring(Text text) ->
          text.isEmpty() ? ANYTHING : new Phrase(Needle.open(text.bytes()));
      case Condition.Exact(Text text) -> new Exact(text.bytes());
      case Condition.ExactPrefix(Text text) -> new ExactPrefix(text.bytes());
      case Condition.Regexp(String pattern) -> new Regexp(pattern);
      case Condition.Sequence(List<Text> phrases) -> new AllPhrases(phrases, true);
      case Condition.ContainsAll(Values values) -> new AllPhrases(listed(values), false);
      case Condition.ContainsAny(Values values) -> containsAny(listed(values));
      case Condition.In(Values values) -> in(listed(values));
      case Condition.JsonArrayContainsAny(List<Text> values) -> new JsonArrayContains(values);
      case Condition.PatternMatch(Text pattern, boolean atStart, boolean atEnd) ->
          new PatternMatch(pattern.bytes(), atStart, atEnd);
      case Condition.Range(Condition.Bound min, Condition.Bound max) ->
          isNaN(min) || isNaN(max) ? NOTHING : new NumberRange(min, max);
      case Condition.StringRange(Text min, Text max) ->
          new StringRange(min.bytes(), max == null ? null : max.bytes());
      case Condition.LengthRange(long min, long max) -> new LengthRange(min, max);
      case Condition.Ipv4Range(long min, long max) -> new Ipv4Range(min, max);
      case Condition.Ipv6Range range -> new Ipv6Range(range.min(), range.max());
      case Condition.ValueType _ -> throw new IllegalArgumentException("value_type tests no value");
    };
  }

  private static ValueTest containsAny(List<Text> phrases) {
    if (phrases.isEmpty() || phrases.contains(Text.EMPTY)) {
      return phrases.isEmpty() ? NOTHING : ANYTHING;
    }
    return phrases.size() == 1
        ? new Phrase(Needle.bounded(phrases.getFirst().bytes()))
        : new AnyPhrase(phrases);
  }

  private static ValueTest in(List<Text> values) {
    return values.size() == 1 ? new Exact(values.getFirst().bytes()) : new OneOf(values);
  }

  private static boolean isNaN(Condition.@Nullable Bound bound) {
    return bound != null && bound.value().isNaN();
  }

  private static List<Text> listed(Values values) {
    return switch (values) {
      case Values.Listed(List<Text> texts) -> texts;
      case Values.Subquery _ ->
          throw new IllegalArgumentException("a subquery must run before its filter is compiled");
    };
  }
}
