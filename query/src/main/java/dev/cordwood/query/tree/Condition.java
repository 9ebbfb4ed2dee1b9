package dev.cordwood.query.tree;

import dev.cordwood.query.value.Ipv6;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A test of one field's value. */
public sealed interface Condition {
  /** {@code field:*} */
  Condition NOT_EMPTY = new Prefix(Text.EMPTY, false);

  /**
   * {@code word}, {@code "a phrase"} or {@code i(word)}. Empty text matches only an empty value.
   */
  record Phrase(Text text, boolean anyCase) implements Condition {}

  /** {@code pre*} or {@code i(pre*)}. Empty text matches any value that is not empty. */
  record Prefix(Text text, boolean anyCase) implements Condition {}

  /** {@code *text*} */
  record Substring(Text text) implements Condition {}

  /** {@code =text} */
  record Exact(Text text) implements Condition {}

  /** {@code =text*} */
  record ExactPrefix(Text text) implements Condition {}

  /** {@code ~"pattern"} in RE2's syntax, found anywhere in the value. */
  record Regexp(String pattern) implements Condition {}

  /** {@code seq(a, b)} */
  record Sequence(List<Text> phrases) implements Condition {
    public Sequence {
      phrases = List.copyOf(phrases);
    }
  }

  /** A condition whose values may come from a subquery. */
  sealed interface OnValues extends Condition {
    Values values();

    default OnValues withValues(Values newValues) {
      return switch (this) {
        case In _ -> new In(newValues);
        case ContainsAny _ -> new ContainsAny(newValues);
        case ContainsAll _ -> new ContainsAll(newValues);
      };
    }
  }

  /** {@code in(...)}, and {@code equals_common_case(...)} with its spellings listed. */
  record In(Values values) implements OnValues {}

  /** {@code contains_any(...)}, and {@code contains_common_case(...)} with its spellings listed. */
  record ContainsAny(Values values) implements OnValues {}

  record ContainsAll(Values values) implements OnValues {}

  record JsonArrayContainsAny(List<Text> values) implements Condition {
    public JsonArrayContainsAny {
      values = List.copyOf(values);
    }
  }

  /** {@code pattern_match(...)} and its forms that are tied to the value's start, end or both. */
  record PatternMatch(Text pattern, boolean atStart, boolean atEnd) implements Condition {}

  /**
   * {@code range(a, b]}, or with one bound {@code >a} or {@code <=b}. Durations and times count as
   * nanoseconds, IPv4 addresses as 32-bit numbers. A NaN bound matches nothing.
   */
  record Range(@Nullable Bound min, @Nullable Bound max) implements Condition {}

  record Bound(Numeral value, boolean inclusive) {}

  /**
   * From {@code min} to just before {@code max} in byte order: {@code string_range(a, b)} and the
   * comparisons with text. A null {@code max} is no limit.
   */
  record StringRange(Text min, @Nullable Text max) implements Condition {}

  /** The length in code points, both ends included. */
  record LengthRange(long min, long max) implements Condition {}

  /** Unsigned 32-bit addresses, both ends included. */
  record Ipv4Range(long min, long max) implements Condition {}

  /** Both ends are included. */
  record Ipv6Range(Ipv6 min, Ipv6 max) implements Condition {}

  /** {@code value_type(uint64)}: how the value is stored. */
  record ValueType(String type) implements Condition {}
}
