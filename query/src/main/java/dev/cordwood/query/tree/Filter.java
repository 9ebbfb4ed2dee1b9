package dev.cordwood.query.tree;

import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.TimeRange;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;

/**
 * A test of a row. Build logic with {@link #and}, {@link #or} and {@link #not}, which flatten it.
 */
public sealed interface Filter {
  Filter ALL = new All();
  Filter NONE = new Not(ALL);

  /** {@code *} */
  record All() implements Filter {}

  record And(List<Filter> operands) implements Filter {
    public And {
      operands = List.copyOf(operands);
    }
  }

  record Or(List<Filter> operands) implements Filter {
    public Or {
      operands = List.copyOf(operands);
    }
  }

  record Not(Filter operand) implements Filter {}

  /**
   * The field meets the condition, or at least one field with the prefix does. A missing field is
   * empty. LogsQL cannot spell this for {@code _time} or {@code _stream}, and for {@code
   * _stream_id} only with {@link Condition.In}.
   */
  record OnField(FieldPattern field, Condition condition) implements Filter {}

  /** {@code eq_field}, {@code le_field} and {@code lt_field}. */
  record CompareFields(String field, Relation relation, String other) implements Filter {}

  enum Relation {
    EQ,
    LE,
    LT
  }

  /**
   * {@code _time} is in the range, in which the filter's own offset is already counted. An open end
   * is the least or greatest long. The range lasts {@code max - min + 1} nanoseconds, which is what
   * {@code rate()} divides by.
   */
  record Time(TimeRange range) implements Filter {}

  /**
   * {@code _time + offset} is from {@code first} to {@code last} nanoseconds after a UTC midnight,
   * both included. Nothing matches if {@code first > last}. LogsQL can spell only whole minutes,
   * and the nanosecond after one for {@code first} or before one for {@code last}.
   */
  record DayRange(long first, long last, long offset) implements Filter {}

  /** The UTC weekday of {@code _time + offset} is one that {@link #contains} admits. */
  record WeekRange(DayOfWeek first, DayOfWeek last, long offset) implements Filter {
    /** Weeks start on Sunday, and a range does not wrap around their end. */
    public boolean contains(DayOfWeek day) {
      int index = day.getValue() % 7;
      return index >= first.getValue() % 7 && index <= last.getValue() % 7;
    }
  }

  /** <code>{a="b",c="d" or e="f"}</code>: the stream meets every matcher of some alternative. */
  record Streams(List<List<LabelMatcher>> alternatives) implements Filter {
    public Streams {
      alternatives = alternatives.stream().<List<LabelMatcher>>map(List::copyOf).toList();
    }
  }

  /**
   * LogQL's selector: the stream meets every matcher, by its labels' names in LogQL. A scan with
   * this filter also shows each row's fields as labels.
   */
  record Labels(List<LabelMatcher> matchers) implements Filter {
    public Labels {
      matchers = List.copyOf(matchers);
    }
  }

  /**
   * A test of a stream label, which is empty in a stream that lacks it.
   *
   * @param regexp the value is a regular expression that must match the whole label; {@code in} and
   *     {@code not_in} become one
   */
  record LabelMatcher(String label, boolean negated, boolean regexp, Text value) {}

  static Filter on(String field, Condition condition) {
    return new OnField(FieldPattern.of(field), condition);
  }

  static Filter and(Filter... operands) {
    return and(List.of(operands));
  }

  static Filter and(List<Filter> operands) {
    List<Filter> flat = new ArrayList<>();
    for (Filter operand : operands) {
      flat.addAll(operand instanceof And(List<Filter> nested) ? nested : List.of(operand));
    }
    return flat.isEmpty() ? ALL : flat.size() == 1 ? flat.getFirst() : new And(flat);
  }

  static Filter or(Filter... operands) {
    return or(List.of(operands));
  }

  static Filter or(List<Filter> operands) {
    List<Filter> flat = new ArrayList<>();
    for (Filter operand : operands) {
      flat.addAll(operand instanceof Or(List<Filter> nested) ? nested : List.of(operand));
    }
    return flat.isEmpty() ? NONE : flat.size() == 1 ? flat.getFirst() : new Or(flat);
  }

  static Filter not(Filter operand) {
    return operand instanceof Not(Filter negated) ? negated : new Not(operand);
  }
}
