package dev.cordwood.query.tree;

import dev.cordwood.query.value.Durations;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.query.value.Words;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;

/** How names, text and other literals are written, in quotes only where they need them. */
public final class Spelling {
  /** Default result names depend on which words are quoted, so this list is a promise. */
  private static final Set<String> RESERVED =
      Set.of(
          """
          and or not now offset options by as if \
          contains_all contains_any contains_common_case eq_field equals_common_case exact i in \
          ipv4_range ipv6_range json_array_contains_any le_field len_range lt_field pattern_match \
          pattern_match_full pattern_match_prefix pattern_match_suffix range re seq string_range \
          value_type \
          block_stats blocks_count collapse_nums copy cp decolorize del delete drop \
          drop_empty_fields eval extract extract_regexp facets field_names field_values fields \
          filter first format generate_sequence hash head join json_array_len keep last len limit \
          math mv order pack_json pack_logfmt query_stats rename replace replace_regexp rm \
          running_stats sample set_stream_fields skip sort split stats stream_context time_add top \
          total_stats union uniq unpack_json unpack_logfmt unpack_syslog unpack_words unroll where \
          any avg count count_empty count_uniq count_uniq_hash field_max field_min histogram \
          json_values max median min quantile rate rate_sum row_any row_max row_min stddev sum \
          sum_len uniq_values values\
          """
              .split(" "));

  private Spelling() {}

  public static String token(String text) {
    return isPlain(text) ? text : Quoting.quote(text);
  }

  public static String token(Text text) {
    return isPlain(text.toString()) ? text.toString() : Quoting.quote(text);
  }

  /** The keyword that a constant of one of the tree's enums stands for. */
  public static String keyword(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  private static boolean isPlain(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    return !text.isEmpty()
        && !text.equals(".")
        && text.codePoints().allMatch(c -> c == '.' || Words.isWordCharacter(c))
        && !RESERVED.contains(lower)
        && !(Fields.isReserved(lower) && !lower.equals(text));
  }

  static String field(FieldPattern field) {
    if (!field.prefix()) {
      return token(field.name());
    }
    return field.name().isEmpty() || isPlain(field.name())
        ? field.name() + "*"
        : Quoting.quote(field.name() + "*");
  }

  public static String fields(List<FieldPattern> fields) {
    return join(fields, Spelling::field);
  }

  /** The fields after a first argument, where all fields need no mention. */
  public static String moreFields(List<FieldPattern> fields) {
    return when(!fields.equals(List.of(FieldPattern.ALL)), ", " + fields(fields));
  }

  static String fieldsClause(List<FieldPattern> fields) {
    return when(!fields.equals(List.of(FieldPattern.ALL)), " fields (" + fields(fields) + ")");
  }

  static String fromClause(String name) {
    return " from " + token(name);
  }

  static String as(String name) {
    return " as " + token(name);
  }

  static String names(List<String> names) {
    return "(" + join(names, Spelling::token) + ")";
  }

  static String sortKeys(List<SortKey> keys) {
    return "(" + join(keys, key -> token(key.field()) + when(key.descending(), " desc")) + ")";
  }

  static String duration(long nanos) {
    return nanos == 0 ? "0s" : Durations.format(nanos);
  }

  static String limit(long limit) {
    return when(limit != Pipe.NO_LIMIT, " limit " + limit);
  }

  static String when(boolean condition, String text) {
    return condition ? text : "";
  }

  static <T> String join(List<T> items, Function<T, String> printer) {
    return join(items, ", ", printer);
  }

  static <T> String join(List<T> items, String separator, Function<T, String> printer) {
    StringJoiner joined = new StringJoiner(separator);
    for (T item : items) {
      joined.add(printer.apply(item));
    }
    return joined.toString();
  }
}
