package dev.cordwood.query.tree;

import static dev.cordwood.query.tree.Spelling.duration;
import static dev.cordwood.query.tree.Spelling.fields;
import static dev.cordwood.query.tree.Spelling.join;
import static dev.cordwood.query.tree.Spelling.keyword;
import static dev.cordwood.query.tree.Spelling.limit;
import static dev.cordwood.query.tree.Spelling.moreFields;
import static dev.cordwood.query.tree.Spelling.names;
import static dev.cordwood.query.tree.Spelling.sortKeys;
import static dev.cordwood.query.tree.Spelling.token;
import static dev.cordwood.query.tree.Spelling.when;

import dev.cordwood.query.value.Numeral;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.bytes.Digits;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Prints trees as LogsQL that means the same at any time and in any zone. */
public final class Printer {
  private static final Printer CANONICAL = new Printer(_ -> null);

  private final Function<Object, @Nullable String> spellings;

  /**
   * A printer that lets {@code spellings} override the text of a filter, condition, stats function
   * or math expression. Default result names use it to keep {@code 1KiB} or {@code _time:5m}.
   */
  public Printer(Function<Object, @Nullable String> spellings) {
    this.spellings = spellings;
  }

  public static String print(Query query) {
    return CANONICAL.query(query);
  }

  public static String print(Filter filter) {
    return CANONICAL.filter(filter);
  }

  public static String print(Pipe pipe) {
    return new PipePrinter(CANONICAL).pipe(pipe);
  }

  /** LogQL that has no spelling in LogsQL. Only the nodes of a cluster read it back. */
  static String embedded(String logQl) {
    return "@" + Quoting.quote(logQl);
  }

  String query(Query query) {
    StringJoiner parts = new StringJoiner(" | ");
    parts.add(options(query.options()) + filter(query.filter()));
    for (Pipe pipe : query.pipes()) {
      parts.add(new PipePrinter(this).pipe(pipe));
    }
    return parts.toString();
  }

  private String options(QueryOptions options) {
    StringJoiner list = new StringJoiner(", ", "options(", ") ").setEmptyValue("");
    addOption(list, "concurrency", options.concurrency());
    addOption(list, "parallel_readers", options.parallelReaders());
    addOption(list, "ignore_global_time_filter", options.ignoreGlobalTimeFilter());
    addOption(list, "allow_partial_response", options.allowPartialResponse());
    if (options.timeOffset() != null) {
      addOption(list, "time_offset", duration(options.timeOffset()));
    }
    if (options.globalFilter() != null) {
      addOption(list, "global_filter", "(" + filter(options.globalFilter()) + ")");
    }
    return list.toString();
  }

  private static void addOption(StringJoiner list, String name, @Nullable Object value) {
    if (value != null) {
      list.add(name + "=" + value);
    }
  }

  public String filter(Filter filter) {
    return new FilterPrinter(this).filter(filter);
  }

  public String function(StatsFunction function) {
    String spelt = spelling(function);
    if (spelt != null) {
      return spelt;
    }
    return switch (function) {
      case StatsFunction.OverFields(
              StatsFunction.Kind kind,
              List<FieldPattern> fields,
              long limit) ->
          keyword(kind) + "(" + fields(fields) + ")" + limit(limit);
      case StatsFunction.Quantile(double phi, List<FieldPattern> fields) ->
          "quantile(" + Numeral.of(phi) + moreFields(fields) + ")";
      case StatsFunction.RowAtExtreme(boolean max, String by, List<FieldPattern> fields) ->
          (max ? "row_max(" : "row_min(") + token(by) + moreFields(fields) + ")";
      case StatsFunction.FieldAtExtreme(boolean max, String by, String field) ->
          (max ? "field_max" : "field_min") + names(List.of(by, field));
      case StatsFunction.JsonValues(List<FieldPattern> fields, List<SortKey> order, long limit) ->
          "json_values("
              + fields(fields)
              + ")"
              + when(!order.isEmpty(), " sort by " + sortKeys(order))
              + limit(limit);
    };
  }

  /** The aggregate without its name. */
  public static String function(WindowAggregate aggregate) {
    return keyword(aggregate.kind())
        + "("
        + fields(aggregate.fields())
        + ")"
        + when(aggregate.offset() > 0, " offset " + aggregate.offset());
  }

  public String expression(MathExpression expression) {
    String spelt = spelling(expression);
    if (spelt != null) {
      return spelt;
    }
    return switch (expression) {
      case MathExpression.Constant(Numeral value) -> value.toString();
      case MathExpression.Field(String name) ->
          !name.isEmpty() && Digits.isDigit(name.charAt(0)) ? Quoting.quote(name) : token(name);
      case MathExpression.Negation(MathExpression operand) ->
          "-" + operand(operand, Integer.MAX_VALUE);
      case MathExpression.Binary(
              MathExpression.Operator operator,
              MathExpression left,
              MathExpression right) ->
          operand(left, operator.precedence())
              + " "
              + operator.symbol()
              + " "
              + operand(right, operator.precedence() + 1);
      case MathExpression.Call(MathExpression.Function function, List<MathExpression> arguments) ->
          keyword(function) + "(" + join(arguments, this::expression) + ")";
    };
  }

  private String operand(MathExpression operand, int precedence) {
    return operand instanceof MathExpression.Binary binary
            && binary.operator().precedence() < precedence
        ? "(" + expression(operand) + ")"
        : expression(operand);
  }

  @Nullable String spelling(Object node) {
    return spellings.apply(node);
  }
}
