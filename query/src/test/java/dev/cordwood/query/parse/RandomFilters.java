package dev.cordwood.query.parse;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Ipv6;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.TimeRange;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Makes filters and the small parts of trees, with text that is awkward to quote. */
final class RandomFilters {
  private static final List<String> NAMES =
      List.of(
          "_msg", "a", "b.c", "k8s-pod", "a b", "a:b", "or", "not", "count", "limit", "from", "as",
          "desc", "hits", "rank", "by", "if", "in", "range", "default", "options", "rows", "_", ".",
          "5x", "_TIME", "поле", "q\"\\", "#");
  private static final List<String> TEXTS =
      List.of("", "*", "x*", "5", "-1", "<&lt;>", "\n\0", "🚀", "=", "\u200b", " ");
  private static final List<String> REGEXPS = List.of("", "a", "(?P<x>\\d+)|\"", "^a.b$", "or");

  final Random random;
  private final Supplier<Query> subqueries;

  RandomFilters(Random random, Supplier<Query> subqueries) {
    this.random = random;
    this.subqueries = subqueries;
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  <T> T oneOf(T[] choices) {
    return oneOf(List.of(choices));
  }

  <T> List<T> several(int min, Supplier<T> item) {
    return Stream.generate(item).limit(min + random.nextLong(3)).toList();
  }

  boolean flip() {
    return random.nextBoolean();
  }

  <T> T maybe(Supplier<T> value) {
    return flip() ? value.get() : null;
  }

  String name() {
    return oneOf(NAMES);
  }

  FieldPattern field() {
    return random.nextInt(9) == 0
        ? FieldPattern.ALL
        : new FieldPattern(name(), random.nextInt(4) == 0);
  }

  Text text() {
    if (random.nextInt(5) > 0) {
      return Text.of(oneOf(flip() ? NAMES : TEXTS));
    }
    byte[] bytes = new byte[random.nextInt(5)];
    random.nextBytes(bytes);
    return Text.of(bytes);
  }

  String regexp() {
    return oneOf(REGEXPS);
  }

  long anyLong() {
    return random.nextLong() >> random.nextInt(64);
  }

  long count() {
    return 1 + (random.nextLong() >>> (2 + random.nextInt(62)));
  }

  Numeral number() {
    return flip()
        ? Numeral.of(anyLong())
        : Numeral.of(
            oneOf(
                List.of(
                    random.nextGaussian(),
                    1e300,
                    -1e-30,
                    0x1p64,
                    Double.NaN,
                    Double.NEGATIVE_INFINITY)));
  }

  Filter filter() {
    return filter(3);
  }

  private Filter filter(int depth) {
    return switch (random.nextInt(depth == 0 ? 10 : 16)) {
      case 0 -> Filter.ALL;
      case 1 -> new Filter.CompareFields(name(), oneOf(Filter.Relation.values()), name());
      case 2 ->
          new Filter.Time(
              new TimeRange(
                  flip() ? Long.MIN_VALUE : anyLong(), flip() ? Long.MAX_VALUE : anyLong()));
      case 3 ->
          flip()
              ? new Filter.WeekRange(
                  oneOf(DayOfWeek.values()), oneOf(DayOfWeek.values()), anyLong())
              : new Filter.DayRange(
                  minute() + random.nextInt(2),
                  minute() + (flip() ? 0 : Durations.MINUTE - 1),
                  anyLong());
      case 4 -> new Filter.Streams(several(1, () -> several(1, this::matcher)));
      case 10, 11 -> Filter.and(several(2, () -> filter(depth - 1)));
      case 12, 13 -> Filter.or(several(2, () -> filter(depth - 1)));
      case 14, 15 -> Filter.not(filter(depth - 1));
      default -> new Filter.OnField(flip() ? FieldPattern.MESSAGE : field(), condition());
    };
  }

  private long minute() {
    return random.nextInt(24 * 60) * Durations.MINUTE;
  }

  private Filter.LabelMatcher matcher() {
    boolean regexp = flip();
    return new Filter.LabelMatcher(name(), flip(), regexp, regexp ? Text.of(regexp()) : text());
  }

  private Condition condition() {
    return switch (random.nextInt(19)) {
      case 0 -> new Condition.Prefix(text(), flip());
      case 1 -> new Condition.Substring(text());
      case 2 -> new Condition.Exact(text());
      case 3 -> new Condition.ExactPrefix(text());
      case 4 -> new Condition.Regexp(regexp());
      case 5 -> new Condition.Sequence(several(0, this::text));
      case 6 -> new Condition.In(values());
      case 7 -> new Condition.ContainsAny(values());
      case 8 -> new Condition.ContainsAll(values());
      case 9 -> new Condition.JsonArrayContainsAny(several(0, this::text));
      case 10 -> new Condition.PatternMatch(text(), flip(), flip());
      case 11 ->
          flip()
              ? new Condition.Range(bound(), maybe(this::bound))
              : new Condition.Range(null, bound());
      case 12 ->
          flip()
              ? new Condition.StringRange(text(), text())
              : new Condition.StringRange(text().successor(), null);
      case 13 -> new Condition.LengthRange(count(), flip() ? count() : Long.MAX_VALUE);
      case 14 -> new Condition.Ipv4Range(random.nextLong(1L << 32), random.nextLong(1L << 32));
      case 15 ->
          new Condition.Ipv6Range(new Ipv6(anyLong(), anyLong()), new Ipv6(anyLong(), anyLong()));
      case 16 -> new Condition.ValueType(name());
      default -> new Condition.Phrase(text(), flip());
    };
  }

  private Condition.Bound bound() {
    return new Condition.Bound(number(), flip());
  }

  private Values values() {
    String field = name();
    return flip()
        ? new Values.Listed(several(0, this::text))
        : new Values.Subquery(
            subqueries.get().then(new Pipe.Keep(FieldPattern.listOf(field))), field);
  }
}
