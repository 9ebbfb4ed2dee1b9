package dev.cordwood.query.tree;

import static dev.cordwood.query.tree.Spelling.as;
import static dev.cordwood.query.tree.Spelling.duration;
import static dev.cordwood.query.tree.Spelling.field;
import static dev.cordwood.query.tree.Spelling.fields;
import static dev.cordwood.query.tree.Spelling.fieldsClause;
import static dev.cordwood.query.tree.Spelling.fromClause;
import static dev.cordwood.query.tree.Spelling.join;
import static dev.cordwood.query.tree.Spelling.keyword;
import static dev.cordwood.query.tree.Spelling.limit;
import static dev.cordwood.query.tree.Spelling.names;
import static dev.cordwood.query.tree.Spelling.sortKeys;
import static dev.cordwood.query.tree.Spelling.token;
import static dev.cordwood.query.tree.Spelling.when;

import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import dev.cordwood.storage.block.Fields;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The part of {@link Printer} for pipes. */
final class PipePrinter {
  private final Printer printer;

  PipePrinter(Printer printer) {
    this.printer = printer;
  }

  String pipe(Pipe pipe) {
    return switch (pipe) {
      case Transform transform -> TransformPrinter.print(transform, "");
      case Pipe.Conditional(Filter condition, Transform transform) ->
          TransformPrinter.print(transform, condition(condition));
      case Pipe.Where(Filter filter) -> "filter " + printer.filter(filter);
      case Pipe.Keep(List<FieldPattern> fields) -> "fields " + fields(fields);
      case Pipe.Delete(List<FieldPattern> fields) -> "delete " + fields(fields);
      case Pipe.Copy(List<Pipe.Mapping> mappings) -> "copy " + mappings(mappings);
      case Pipe.Rename(List<Pipe.Mapping> mappings) -> "rename " + mappings(mappings);
      case Pipe.DropEmptyFields _ -> "drop_empty_fields";
      case Pipe.Limit(long rows) -> "limit " + rows;
      case Pipe.Offset(long rows) -> "offset " + rows;
      case Pipe.Sample(long oneIn) -> "sample " + oneIn;
      case Pipe.Sort sort -> sort(sort);
      case Pipe.Stats(List<GroupKey> by, List<Aggregate> aggregates) ->
          "stats "
              + when(!by.isEmpty(), "by (" + join(by, PipePrinter::groupKey) + ") ")
              + join(aggregates, this::aggregate);
      case Pipe.WindowStats(boolean running, List<String> by, List<WindowAggregate> aggregates) ->
          (running ? "running_stats " : "total_stats ")
              + when(!by.isEmpty(), "by " + names(by) + " ")
              + join(aggregates, each -> Printer.function(each) + as(each.name()));
      case Pipe.Top top ->
          "top "
              + top.limit()
              + " by "
              + names(top.by())
              + when(!top.hits().equals("hits"), " hits" + as(top.hits()))
              + rank(top.rank());
      case Pipe.Uniq(List<String> by, Text substring, boolean withHits, long limit) ->
          "uniq by "
              + names(by)
              + substring(substring)
              + when(withHits, " with hits")
              + limit(limit);
      case Pipe.Facets(long limit, long maxValues, long maxLength, boolean keepConstFields) ->
          "facets "
              + limit
              + " max_values_per_field "
              + maxValues
              + " max_value_len "
              + maxLength
              + when(keepConstFields, " keep_const_fields");
      case Pipe.FieldNames(Text substring, String as) ->
          "field_names" + substring(substring) + as(as);
      case Pipe.FieldValues(String field, Text substring, long limit) ->
          "field_values " + token(field) + substring(substring) + limit(limit);
      case Pipe.Calculate(List<Pipe.Assignment> assignments) ->
          "math "
              + join(assignments, each -> printer.expression(each.expression()) + as(each.name()));
      case Pipe.Measure(Pipe.Metric metric, String field, String as) ->
          keyword(metric) + "(" + token(field) + ")" + as(as);
      case Pipe.Pack(Pipe.Packing packing, List<FieldPattern> fields, String as) ->
          "pack_" + keyword(packing) + fieldsClause(fields) + as(as);
      case Pipe.Decolorize(String field) -> "decolorize " + token(field);
      case Pipe.Split(Text separator, String from, String as) ->
          "split " + Quoting.quote(separator) + fromClause(from) + as(as);
      case Pipe.UnpackWords(String from, String as, boolean dropDuplicates) ->
          "unpack_words" + fromClause(from) + as(as) + when(dropDuplicates, " drop_duplicates");
      case Pipe.TimeAdd(long duration, String field) ->
          "time_add " + duration(duration) + " at " + token(field);
      case Pipe.Join(List<String> by, RowSource source, boolean inner, String prefix) ->
          "join by "
              + names(by)
              + " "
              + source(source)
              + when(inner, " inner")
              + when(!prefix.isEmpty(), " prefix " + token(prefix));
      case Pipe.Union(RowSource source) -> "union " + source(source);
      case Pipe.StreamContext(long before, long after, long timeWindow) ->
          "stream_context before "
              + before
              + " after "
              + after
              + " time_window "
              + duration(timeWindow);
      case Pipe.GenerateSequence(long count) -> "generate_sequence " + count;
      case Pipe.BlockStats _ -> "block_stats";
      case Pipe.BlocksCount(String as) -> "blocks_count" + as(as);
      case Pipe.QueryStats _ -> "query_stats";
      case Stage stage -> Printer.embedded(StagePrinter.stage(stage));
    };
  }

  private String condition(Filter condition) {
    return " if (" + printer.filter(condition) + ")";
  }

  private static String mappings(List<Pipe.Mapping> mappings) {
    return join(mappings, mapping -> field(mapping.from()) + " as " + field(mapping.to()));
  }

  private static String sort(Pipe.Sort sort) {
    return "sort"
        + when(!sort.keys().isEmpty(), " by " + sortKeys(sort.keys()))
        + when(sort.descending(), " desc")
        + when(sort.offset() > 0, " offset " + sort.offset())
        + (sort.partitionBy().isEmpty()
            ? limit(sort.limit())
            : " partition by " + names(sort.partitionBy()) + " limit " + sort.limit())
        + rank(sort.rank());
  }

  private static String rank(@Nullable String rank) {
    return rank == null ? "" : " rank" + as(rank);
  }

  private static String substring(Text substring) {
    return when(!substring.isEmpty(), " filter " + token(substring));
  }

  private String aggregate(Aggregate aggregate) {
    return printer.function(aggregate.function())
        + when(!aggregate.condition().equals(Filter.ALL), condition(aggregate.condition()))
        + as(aggregate.name());
  }

  private static String groupKey(GroupKey key) {
    Bucket bucket = key.bucket();
    if (bucket == null) {
      return token(key.field());
    }
    String size =
        switch (bucket) {
          case Bucket.Step step -> amount(key, step.size());
          case Bucket.Calendar calendar -> keyword(calendar.unit());
        };
    return token(key.field())
        + ":"
        + size
        + when(!bucket.offset().equals(Numeral.ZERO), " offset " + amount(key, bucket.offset()));
  }

  private static String amount(GroupKey key, Numeral amount) {
    return key.field().equals(Fields.TIME) && amount.isLong() && amount.toLong() != Long.MIN_VALUE
        ? duration(amount.toLong())
        : amount.toString();
  }

  private String source(RowSource source) {
    return switch (source) {
      case RowSource.Subquery(Query query) -> "(" + printer.query(query) + ")";
      case RowSource.Inline(List<Map<String, Text>> rows) ->
          "rows(" + join(rows, ",", PipePrinter::row) + ")";
    };
  }

  private static String row(Map<String, Text> row) {
    StringJoiner fields = new StringJoiner(",", "{", "}");
    row.forEach((name, value) -> fields.add(Quoting.quote(name) + ":" + Quoting.quote(value)));
    return fields.toString();
  }
}
