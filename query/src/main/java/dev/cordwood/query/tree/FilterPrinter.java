package dev.cordwood.query.tree;

import static dev.cordwood.query.tree.Spelling.duration;
import static dev.cordwood.query.tree.Spelling.field;
import static dev.cordwood.query.tree.Spelling.join;
import static dev.cordwood.query.tree.Spelling.keyword;
import static dev.cordwood.query.tree.Spelling.token;
import static dev.cordwood.query.tree.Spelling.when;

import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Ipv6;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.Rfc3339;
import java.time.DayOfWeek;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The part of {@link Printer} for filters. */
final class FilterPrinter {
  /** Follows all UTF-8 text in byte order. */
  private static final String BEYOND_TEXT = "\"\\xff\"";

  private final Printer printer;

  FilterPrinter(Printer printer) {
    this.printer = printer;
  }

  String filter(Filter filter) {
    String spelt = printer.spelling(filter);
    if (spelt != null) {
      return spelt;
    }
    return switch (filter) {
      case Filter.All _ -> "*";
      case Filter.And(List<Filter> operands) ->
          operands.isEmpty()
              ? "*"
              : join(operands, " ", each -> grouped(each, each instanceof Filter.Or));
      case Filter.Or(List<Filter> operands) ->
          operands.isEmpty() ? "!*" : join(operands, " or ", this::filter);
      case Filter.Not(Filter operand) ->
          "!" + grouped(operand, operand instanceof Filter.And || operand instanceof Filter.Or);
      case Filter.OnField(FieldPattern field, Condition condition) ->
          // A bare star would match every row, also one with no message.
          (condition.equals(Condition.NOT_EMPTY) ? field(field) + ":" : label(field))
              + condition(condition);
      case Filter.CompareFields(String field, Filter.Relation relation, String other) ->
          label(FieldPattern.of(field)) + keyword(relation) + "_field(" + token(other) + ")";
      case Filter.Time(TimeRange range) -> "_time:" + timeRange(range);
      case Filter.DayRange(long first, long last, long offset) ->
          "_time:day_range" + dayRange(first, last) + " offset " + duration(offset);
      case Filter.WeekRange(DayOfWeek first, DayOfWeek last, long offset) ->
          "_time:week_range["
              + keyword(first)
              + ", "
              + keyword(last)
              + "] offset "
              + duration(offset);
      case Filter.Labels(List<Filter.LabelMatcher> matchers) ->
          Printer.embedded(StagePrinter.selector(matchers));
      case Filter.Streams(List<List<Filter.LabelMatcher>> alternatives) ->
          "{"
              + join(alternatives, " or ", matchers -> join(matchers, ",", FilterPrinter::matcher))
              + "}";
    };
  }

  private String grouped(Filter filter, boolean needsParentheses) {
    return needsParentheses ? "(" + filter(filter) + ")" : filter(filter);
  }

  private static String label(FieldPattern field) {
    return when(!field.equals(FieldPattern.MESSAGE), field(field) + ":");
  }

  private static String matcher(Filter.LabelMatcher matcher) {
    String operator =
        matcher.regexp() ? (matcher.negated() ? "!~" : "=~") : (matcher.negated() ? "!=" : "=");
    return token(matcher.label()) + operator + Quoting.quote(matcher.value());
  }

  private static String timeRange(TimeRange range) {
    if (range.max() == Long.MAX_VALUE) {
      return ">=" + time(range.min());
    }
    return range.min() == Long.MIN_VALUE
        ? "<=" + time(range.max())
        : "[" + time(range.min()) + "," + time(range.max()) + "]";
  }

  /** With fewer than nine digits after the point, a time could stand for a whole second. */
  private static String time(long nanos) {
    ByteBuilder out = new ByteBuilder();
    Rfc3339.append(nanos, 9, out);
    return out.toString();
  }

  private static String dayRange(long first, long last) {
    return (first % Durations.MINUTE == 0 ? "[" : "(")
        + clock(first)
        + ", "
        + clock(last + 1)
        + (last % Durations.MINUTE == 0 ? "]" : ")");
  }

  private static String clock(long nanos) {
    return String.format(
        Locale.ROOT, "%02d:%02d", nanos / Durations.HOUR, nanos / Durations.MINUTE % 60);
  }

  private String condition(Condition condition) {
    String spelt = printer.spelling(condition);
    if (spelt != null) {
      return spelt;
    }
    return switch (condition) {
      case Condition.Phrase(Text text, boolean anyCase) -> inAnyCase(anyCase, token(text));
      case Condition.Prefix(Text text, boolean anyCase) ->
          inAnyCase(anyCase, when(!text.isEmpty(), token(text)) + "*");
      case Condition.Substring(Text text) -> "*" + token(text) + "*";
      case Condition.Exact(Text text) -> "=" + token(text);
      case Condition.ExactPrefix(Text text) -> "=" + token(text) + "*";
      case Condition.Regexp(String pattern) -> "~" + token(pattern);
      case Condition.Sequence(List<Text> phrases) -> "seq" + texts(phrases);
      case Condition.In(Values values) -> "in" + values(values);
      case Condition.ContainsAny(Values values) -> "contains_any" + values(values);
      case Condition.ContainsAll(Values values) -> "contains_all" + values(values);
      case Condition.JsonArrayContainsAny(List<Text> values) ->
          "json_array_contains_any" + texts(values);
      case Condition.PatternMatch(Text pattern, boolean atStart, boolean atEnd) ->
          "pattern_match"
              + (atStart ? (atEnd ? "_full" : "_prefix") : when(atEnd, "_suffix"))
              + texts(List.of(pattern));
      case Condition.Range range -> range(range.min(), range.max());
      case Condition.StringRange range -> stringRange(range.min(), range.max());
      case Condition.LengthRange(long min, long max) ->
          "len_range(" + min + ", " + (max == Long.MAX_VALUE ? "inf" : max) + ")";
      case Condition.Ipv4Range(long min, long max) ->
          "ipv4_range(" + ipv4(min) + ", " + ipv4(max) + ")";
      case Condition.Ipv6Range(Ipv6 min, Ipv6 max) -> "ipv6_range(" + min + ", " + max + ")";
      case Condition.ValueType(String type) -> "value_type(" + token(type) + ")";
    };
  }

  private static String inAnyCase(boolean anyCase, String text) {
    return anyCase ? "i(" + text + ")" : text;
  }

  private static String texts(List<Text> texts) {
    return "(" + join(texts, ",", Spelling::token) + ")";
  }

  private String values(Values values) {
    return switch (values) {
      case Values.Listed(List<Text> texts) -> texts(texts);
      case Values.Subquery(Query query, String field) ->
          "("
              + printer.query(query)
              + when(!field.equals(query.soleField()), " | fields " + token(field))
              + ")";
    };
  }

  private static String range(Condition.@Nullable Bound min, Condition.@Nullable Bound max) {
    if (min == null) {
      return max == null ? ">=-inf" : (max.inclusive() ? "<=" : "<") + max.value();
    }
    if (max == null) {
      return (min.inclusive() ? ">=" : ">") + min.value();
    }
    return (min.inclusive() ? "range[" : "range(")
        + min.value()
        + ", "
        + max.value()
        + (max.inclusive() ? "]" : ")");
  }

  private static String stringRange(Text min, @Nullable Text max) {
    // After a comparison sign, even quoted digits would be read as a number.
    if (max == null && Numeral.parse(min.toString(), ZoneOffset.UTC) == null) {
      return ">=" + token(min);
    }
    return "string_range(" + token(min) + ", " + (max == null ? BEYOND_TEXT : token(max)) + ")";
  }

  private static String ipv4(long address) {
    ByteBuilder out = new ByteBuilder();
    Ipv4.append(address, out);
    return out.toString();
  }
}
