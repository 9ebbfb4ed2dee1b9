package dev.cordwood.query.filter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.tree.Condition;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Values;
import dev.cordwood.query.value.Addresses;
import dev.cordwood.query.value.Ipv6;
import dev.cordwood.query.value.Ipv6Reader;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.bytes.Slice;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What each filter means, said plainly for one row of strings. Fast paths are held to this. It
 * knows neither {@code value_type} nor escapes in stream labels and JSON arrays.
 */
public final class NaiveFilter {
  private static final String NUMBER =
      "(?>(?:\\d++|(?:\\p{XDigit}{2}){2,}+)(?![\\w&&[^_TZsmhun]]))";
  private static final String DATE = "(?>N-N-N|N/N/N)";
  private static final String TIME = "(?>N:N:N(?:[.,]N)?)";
  private static final Map<String, String> PLACEHOLDERS =
      Map.of(
          "<N>", "N",
          "<UUID>", "N-N-N-N-N",
          "<IP4>", "N\\.N\\.N\\.N",
          "<DATE>", DATE,
          "<TIME>", TIME,
          "<DATETIME>", "(?>" + DATE + "[T ]" + TIME + "(?:Z|[+-]N:N)?)",
          "<W>", "(?>[\\p{L}\\p{IsDigit}_]+|\"[^\"\n]*\"|'[^']*'|`[^`]*`)");
  private static final Pattern FLAT_ARRAY =
      Pattern.compile("\\[((\"[^\"]*\"|\\d+|true|null)(,|(?=])))*]");
  private static final Map<String, com.google.re2j.Pattern> REGEXPS = new ConcurrentHashMap<>();
  private static final Map<Condition, Pattern> PATTERNS = new ConcurrentHashMap<>();

  private NaiveFilter() {}

  /** The row maps names to values, with {@code _time} and {@code _stream} as they are printed. */
  public static boolean matches(Filter filter, Map<String, String> row) {
    return switch (filter) {
      case Filter.All _ -> true;
      case Filter.And and -> and.operands().stream().allMatch(operand -> matches(operand, row));
      case Filter.Or or -> or.operands().stream().anyMatch(operand -> matches(operand, row));
      case Filter.Not not -> !matches(not.operand(), row);
      case Filter.OnField(FieldPattern field, Condition condition) ->
          valuesOf(field, row).anyMatch(value -> matches(condition, value));
      case Filter.CompareFields(String field, Filter.Relation relation, String other) ->
          compare(row.getOrDefault(field, ""), relation, row.getOrDefault(other, ""));
      case Filter.Time time -> timeIs(row, time.range()::contains);
      case Filter.DayRange(long first, long last, long offset) ->
          timeIs(
              row,
              time -> {
                long sinceMidnight = utc(time + offset).toLocalTime().toNanoOfDay();
                return sinceMidnight >= first && sinceMidnight <= last;
              });
      case Filter.WeekRange week ->
          timeIs(row, time -> week.contains(utc(time + week.offset()).getDayOfWeek()));
      case Filter.Labels _ -> throw new IllegalArgumentException("LogsQL has no such filter");
      case Filter.Streams streams ->
          streams.alternatives().stream()
              .anyMatch(all -> all.stream().allMatch(matcher -> matchesLabel(matcher, row)));
    };
  }

  private static Stream<String> valuesOf(FieldPattern field, Map<String, String> row) {
    if (!field.prefix()) {
      return Stream.of(row.getOrDefault(field.name(), ""));
    }
    Stream<String> present =
        row.keySet().stream()
            .filter(name -> field.matches(name) && !Fields.isReserved(name))
            .map(row::get)
            .filter(value -> !value.isEmpty());
    return field.matches(Fields.TIME) ? Stream.concat(present, Stream.of("")) : present;
  }

  private static boolean matches(Condition condition, String value) {
    byte[] bytes = value.getBytes(UTF_8);
    return switch (condition) {
      case Condition.Phrase(Text text, boolean anyCase) ->
          text.isEmpty() ? value.isEmpty() : find(value, text, anyCase, true) >= 0;
      case Condition.Prefix(Text text, boolean anyCase) ->
          !value.isEmpty() && find(value, text, anyCase, false) >= 0;
      case Condition.Substring(Text text) -> value.contains(text.toString());
      case Condition.Exact(Text text) -> value.equals(text.toString());
      case Condition.ExactPrefix(Text text) -> value.startsWith(text.toString());
      case Condition.Regexp(String pattern) -> regexp(pattern).matcher(value).find();
      case Condition.Sequence(List<Text> phrases) -> hasSequence(value, phrases);
      case Condition.In(Values values) -> listed(values).anyMatch(Text.of(value)::equals);
      case Condition.ContainsAny(Values values) ->
          listed(values).anyMatch(text -> find(value, text, false, true) >= 0);
      case Condition.ContainsAll(Values values) ->
          listed(values).allMatch(text -> find(value, text, false, true) >= 0);
      case Condition.JsonArrayContainsAny(List<Text> wanted) ->
          FLAT_ARRAY.matcher(value).matches()
              && Pattern.compile("\"([^\"]*)\"|\\w+")
                  .matcher(value)
                  .results()
                  .anyMatch(item -> wanted.contains(Text.of(item.group().replace("\"", ""))));
      case Condition.PatternMatch match ->
          PATTERNS.computeIfAbsent(match, _ -> toPattern(match)).matcher(value).find();
      case Condition.Range(Condition.Bound min, Condition.Bound max) -> {
        Numeral number = number(value);
        yield number != null && isInside(number, min, 1) && isInside(number, max, -1);
      }
      case Condition.StringRange(Text min, Text max) ->
          Arrays.compareUnsigned(bytes, min.bytes()) >= 0
              && (max == null || Arrays.compareUnsigned(bytes, max.bytes()) < 0);
      case Condition.LengthRange(long min, long max) ->
          value.codePoints().count() >= min && value.codePoints().count() <= max;
      case Condition.Ipv4Range(long min, long max) -> {
        long address = Addresses.parseIpv4(bytes, 0, bytes.length);
        yield address >= 0 && address >= min && address <= max;
      }
      case Condition.Ipv6Range(Ipv6 min, Ipv6 max) -> {
        Ipv6Reader address = new Ipv6Reader();
        yield address.read(bytes, 0, bytes.length)
            && address.compareToAddress(min) >= 0
            && address.compareToAddress(max) <= 0;
      }
      case Condition.ValueType _ -> throw new IllegalArgumentException("depends on storage");
    };
  }

  /** Where the first occurrence that cuts no word ends, or -1. */
  private static int find(String original, Text text, boolean anyCase, boolean boundedEnd) {
    String value = anyCase ? lowerCase(original) : original;
    String phrase = anyCase ? lowerCase(text.toString()) : text.toString();
    for (int at = value.indexOf(phrase); at >= 0; at = value.indexOf(phrase, at + 1)) {
      int end = at + phrase.length();
      if (!isInsideWord(value, at) && !(boundedEnd && isInsideWord(value, end))) {
        return end;
      }
    }
    return -1;
  }

  private static boolean isInsideWord(String value, int at) {
    return at > 0
        && at < value.length()
        && isWord(value.codePointBefore(at))
        && isWord(value.codePointAt(at));
  }

  private static boolean isWord(int codePoint) {
    return codePoint == '_' || Character.isLetterOrDigit(codePoint);
  }

  private static String lowerCase(String text) {
    StringBuilder lower = new StringBuilder();
    text.codePoints().map(Character::toLowerCase).forEach(lower::appendCodePoint);
    return lower.toString();
  }

  private static boolean hasSequence(String value, List<Text> phrases) {
    if (phrases.isEmpty()) {
      return true;
    }
    int end = find(value, phrases.getFirst(), false, true);
    return end >= 0 && hasSequence(value.substring(end), phrases.subList(1, phrases.size()));
  }

  private static Pattern toPattern(Condition.PatternMatch match) {
    String pattern = match.pattern().toString();
    StringBuilder regex = new StringBuilder(match.atStart() ? "\\A" : "");
    Matcher placeholder = Pattern.compile(String.join("|", PLACEHOLDERS.keySet())).matcher(pattern);
    int copied = 0;
    for (; placeholder.find(); copied = placeholder.end()) {
      if (placeholder.start() == 0 && !placeholder.group().equals("<W>")) {
        regex.append("(?<![\\w&&[^_TXxvshm]])");
      }
      regex.append(Pattern.quote(pattern.substring(copied, placeholder.start())));
      regex.append(PLACEHOLDERS.get(placeholder.group()).replace("N", NUMBER));
    }
    regex.append(Pattern.quote(pattern.substring(copied))).append(match.atEnd() ? "\\z" : "");
    return Pattern.compile(regex.toString());
  }

  private static com.google.re2j.Pattern regexp(String pattern) {
    return REGEXPS.computeIfAbsent(pattern, _ -> com.google.re2j.Pattern.compile("(?s)" + pattern));
  }

  private static Stream<Text> listed(Values values) {
    return ((Values.Listed) values).texts().stream();
  }

  private static Numeral number(String value) {
    NumberReader reader = new NumberReader(ZoneOffset.UTC);
    return reader.readOperand(Slice.of(value)) ? reader.toNumeral() : null;
  }

  private static boolean isInside(Numeral number, Condition.Bound bound, int side) {
    int order = bound == null ? 1 : side * Integer.signum(number.compareTo(bound.value()));
    return bound == null || (!bound.value().isNaN() && order >= (bound.inclusive() ? 0 : 1));
  }

  private static boolean compare(String a, Filter.Relation relation, String b) {
    int order =
        number(a) != null && number(b) != null
            ? number(a).compareTo(number(b))
            : Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8));
    return switch (relation) {
      case EQ -> a.equals(b);
      case LE -> order <= 0;
      case LT -> order < 0;
    };
  }

  private static boolean timeIs(Map<String, String> row, LongPredicate test) {
    byte[] text = row.getOrDefault(Fields.TIME, "").getBytes(UTF_8);
    long time = Timestamps.parse(text, 0, text.length, ZoneOffset.UTC);
    return time != Timestamps.INVALID && test.test(time);
  }

  private static OffsetDateTime utc(long nanos) {
    return Instant.EPOCH.plusNanos(nanos).atOffset(ZoneOffset.UTC);
  }

  private static boolean matchesLabel(Filter.LabelMatcher matcher, Map<String, String> row) {
    String stream = row.getOrDefault(Fields.STREAM, "");
    Matcher label = Pattern.compile("[{,]" + matcher.label() + "=\"([^\"]*)\"").matcher(stream);
    String value = label.find() ? label.group(1) : "";
    String wanted = matcher.value().toString();
    boolean same = matcher.regexp() ? regexp(wanted).matches(value) : value.equals(wanted);
    return stream.startsWith("{") && same != matcher.negated();
  }
}
