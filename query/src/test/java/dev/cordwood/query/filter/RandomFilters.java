package dev.cordwood.query.filter;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Addresses;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.Slice;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Filters of every kind, made from pieces of some {@link RandomRows} so that they often match. */
public final class RandomFilters {
  private static final List<String> FIELDS =
      List.of("_msg", "_msg", "_msg", "note", "f.a", "f.b", "f.c", "n", "m", "x", "absent");

  private final Random random;
  private final List<Map<String, String>> rows;

  public RandomFilters(Random random, List<Map<String, String>> rows) {
    this.random = random;
    this.rows = rows;
  }

  /** A filter with up to {@code depth} levels of logic. */
  public Filter next(int depth) {
    return switch (depth == 0 ? -1 : random.nextInt(6)) {
      case 0 -> Filter.and(next(depth - 1), next(depth - 1));
      case 1 -> Filter.or(next(depth - 1), next(depth - 1), next(0));
      case 2 -> Filter.not(next(depth - 1));
      default -> leaf();
    };
  }

  private Filter leaf() {
    String field = pick(FIELDS);
    long offset = (random.nextInt(9) - 4) * RandomRows.HOUR;
    return switch (random.nextInt(30)) {
      case 0 ->
          new Filter.Time(new TimeRange(time(), random.nextBoolean() ? time() : Long.MAX_VALUE));
      case 1 ->
          new Filter.DayRange(
              random.nextInt(16) * RandomRows.HOUR,
              random.nextInt(8, 24) * RandomRows.HOUR,
              offset);
      case 2 ->
          new Filter.WeekRange(
              DayOfWeek.of(random.nextInt(1, 8)), DayOfWeek.of(random.nextInt(1, 8)), offset);
      case 3 -> new Filter.Streams(several(2, () -> several(2, this::labelMatcher)));
      case 4 ->
          new Filter.CompareFields(field, pick(List.of(Filter.Relation.values())), pick(FIELDS));
      case 5 ->
          new Filter.OnField(FieldPattern.startingWith(pick(List.of("", "f."))), condition(field));
      default -> Filter.on(field, condition(field));
    };
  }

  private Filter.LabelMatcher labelMatcher() {
    return new Filter.LabelMatcher(
        pick(List.of("app", "host")),
        random.nextBoolean(),
        random.nextBoolean(),
        Text.of(pick(List.of("", "pay", "pay.*", "h1", "cart|h2"))));
  }

  private Condition condition(String field) {
    Supplier<Text> piece = () -> Text.of(piece(value(field)));
    Supplier<Text> whole = () -> Text.of(value(field));
    int most = pick(List.of(3, 3, 20));
    return switch (random.nextInt(22)) {
      case 0, 1, 2 -> new Condition.Phrase(piece.get(), false);
      case 3, 4 -> new Condition.Phrase(otherCase(piece.get()), true);
      case 5 -> new Condition.Prefix(piece.get(), false);
      case 6 -> new Condition.Prefix(otherCase(piece.get()), true);
      case 7 -> new Condition.Substring(piece.get());
      case 8 -> new Condition.Exact(whole.get());
      case 9 -> new Condition.ExactPrefix(Text.of(head(value(field))));
      case 10, 11 -> new Condition.Regexp(regexp(field));
      case 12 -> new Condition.Sequence(several(2, piece));
      case 13 -> new Condition.In(new Values.Listed(several(most, whole)));
      case 14 -> new Condition.ContainsAny(new Values.Listed(several(most, piece)));
      case 15 -> new Condition.ContainsAll(new Values.Listed(several(2, piece)));
      case 16 -> new Condition.PatternMatch(pattern(field), oneIn(3), oneIn(3));
      case 17, 18 -> new Condition.Range(bound(field), oneIn(2) ? bound(field) : null);
      case 19 ->
          new Condition.StringRange(Text.of(head(value(field))), oneIn(3) ? null : whole.get());
      default -> rarerCondition(field);
    };
  }

  private Condition rarerCondition(String field) {
    long length = value(field).length();
    Addresses.Block block =
        Addresses.parseBlock(pick(List.of("10.1.0.0/16", "128.0.0.0/1", "fd00::/122")));
    return switch (random.nextInt(5)) {
      case 0 -> Condition.NOT_EMPTY;
      case 1 -> new Condition.LengthRange(length, oneIn(2) ? Long.MAX_VALUE : length + 2);
      case 2 ->
          new Condition.Ipv4Range(
              pick(List.of(0L, 0x0a010180L)), pick(List.of(0x0affffffL, 0xffffffffL)));
      case 3 -> new Condition.Ipv6Range(block.first(), block.last());
      default -> new Condition.JsonArrayContainsAny(several(3, () -> Text.of(piece(value(field)))));
    };
  }

  private String regexp(String field) {
    String literal = com.google.re2j.Pattern.quote(piece(value(field)));
    String other = com.google.re2j.Pattern.quote(piece(value(field)));
    String core =
        pick(
            List.of(
                literal,
                literal.replaceAll("\\d+", "\\\\d+"),
                literal.replaceFirst("[a-z]", "[a-z]"),
                "(" + literal + "|" + other + ")",
                literal + ".*" + other,
                literal + "(" + other + ")?"));
    return pick(List.of("", "", "^", "\\b", "(?i)", "(?m)^", ".*"))
        + core
        + pick(List.of("", "", "$", "\\b", "\\D", "."));
  }

  private Text pattern(String field) {
    String text = oneIn(2) ? value(field) : piece(value(field));
    return Text.of(
        switch (random.nextInt(4)) {
          case 0 -> text.replaceAll("\\d+", "<N>");
          case 1 ->
              text.replaceAll("2026[-\\d]+T[\\d:.]+Z", "<DATETIME>")
                  .replaceAll("(\\d+\\.){3}\\d+", "<IP4>");
          case 2 ->
              text.replaceAll("\\d+-\\d+-\\d+", "<DATE>").replaceAll("\\d+:\\d+:\\d+", "<TIME>");
          default -> text.replaceFirst("\\w+|'it is'", "<W>");
        });
  }

  private Condition.Bound bound(String field) {
    NumberReader reader = new NumberReader();
    boolean read = reader.readOperand(Slice.of(value(field)));
    double other = pick(List.of(0.0, 0.15, 99.5, 1e19, Double.NEGATIVE_INFINITY));
    return new Condition.Bound(
        read && !oneIn(5) ? reader.toNumeral() : Numeral.of(other), oneIn(2));
  }

  private long time() {
    Instant time = Instant.parse(pick(rows).get(Fields.TIME));
    return Instant.EPOCH.until(time).toNanos() + random.nextInt(3) - 1;
  }

  private String value(String field) {
    String value = "";
    for (int tries = oneIn(10) ? 1 : 10; tries > 0 && value.isEmpty(); tries--) {
      value = pick(rows).getOrDefault(oneIn(12) ? pick(FIELDS) : field, "");
    }
    return value;
  }

  /** A few neighbouring words and signs, or a few characters cut out anywhere. */
  private String piece(String value) {
    String unit = pick(List.of("(?s).", "(?sU)\\w+|.", "(?sU)\\w+|.", "(?s)[a-zA-Z]+|\\d+|."));
    List<String> units =
        Pattern.compile(unit).matcher(value).results().map(MatchResult::group).toList();
    int from = random.nextInt(Math.max(units.size(), 1));
    int to = Math.min(units.size(), from + 1 + random.nextInt(oneIn(2) ? 1 : 7));
    return String.join("", units.subList(from, to));
  }

  private String head(String value) {
    int characters = random.nextInt(value.codePointCount(0, value.length()) + 1);
    return value.substring(0, value.offsetByCodePoints(0, characters));
  }

  private Text otherCase(Text text) {
    String plain = text.toString().replace('\u212a', 'k').replace('\u0130', 'i');
    return Text.of(oneIn(2) ? plain.toUpperCase(Locale.ROOT) : plain);
  }

  private <T> List<T> several(int most, Supplier<T> source) {
    return Stream.generate(source).limit(1 + random.nextInt(most)).toList();
  }

  private boolean oneIn(int chances) {
    return random.nextInt(chances) == 0;
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}
