package dev.cordwood.query.tree;

import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Walks and rewrites trees. */
public final class Trees {
  private Trees() {}

  /** The filters under all the and, or and not of {@code filter}, from left to right. */
  public static List<Filter> leaves(Filter filter) {
    List<Filter> leaves = new ArrayList<>();
    addLeaves(filter, leaves);
    return leaves;
  }

  private static void addLeaves(Filter filter, List<Filter> leaves) {
    switch (filter) {
      case Filter.And(List<Filter> operands) -> operands.forEach(each -> addLeaves(each, leaves));
      case Filter.Or(List<Filter> operands) -> operands.forEach(each -> addLeaves(each, leaves));
      case Filter.Not(Filter operand) -> addLeaves(operand, leaves);
      default -> leaves.add(filter);
    }
  }

  /** The filters that must all hold: the operands of an and, or else the filter itself. */
  public static List<Filter> conjuncts(Filter filter) {
    return filter instanceof Filter.And(List<Filter> operands)
        ? operands.stream().flatMap(operand -> conjuncts(operand).stream()).toList()
        : List.of(filter);
  }

  /** The fields of a row that the filter reads. Those of its subqueries are not among them. */
  public static Set<FieldPattern> fieldsRead(Filter filter) {
    Set<FieldPattern> fields = new LinkedHashSet<>();
    for (Filter leaf : leaves(filter)) {
      fields.addAll(
          switch (leaf) {
            case Filter.OnField onField -> List.of(onField.field());
            case Filter.CompareFields(String field, _, String other) ->
                FieldPattern.listOf(field, other);
            case Filter.Time _, Filter.DayRange _, Filter.WeekRange _ ->
                FieldPattern.listOf(Fields.TIME);
            case Filter.Streams _, Filter.Labels _ -> FieldPattern.listOf(Fields.STREAM);
            case Filter.All _, Filter.And _, Filter.Or _, Filter.Not _ -> List.<FieldPattern>of();
          });
    }
    return fields;
  }

  public static Set<String> fieldsRead(MathExpression expression) {
    Set<String> fields = new LinkedHashSet<>();
    switch (expression) {
      case MathExpression.Constant _ -> {}
      case MathExpression.Field(String name) -> fields.add(name);
      case MathExpression.Negation(MathExpression operand) -> fields.addAll(fieldsRead(operand));
      case MathExpression.Binary(_, MathExpression left, MathExpression right) -> {
        fields.addAll(fieldsRead(left));
        fields.addAll(fieldsRead(right));
      }
      case MathExpression.Call(_, List<MathExpression> arguments) ->
          arguments.forEach(argument -> fields.addAll(fieldsRead(argument)));
    }
    return fields;
  }

  /** Replaces each of the filter's {@link #leaves}. It does not enter subqueries. */
  public static Filter mapLeaves(Filter filter, UnaryOperator<Filter> mapper) {
    return switch (filter) {
      case Filter.And(List<Filter> operands) ->
          Filter.and(operands.stream().map(operand -> mapLeaves(operand, mapper)).toList());
      case Filter.Or(List<Filter> operands) ->
          Filter.or(operands.stream().map(operand -> mapLeaves(operand, mapper)).toList());
      case Filter.Not(Filter operand) -> Filter.not(mapLeaves(operand, mapper));
      default -> mapper.apply(filter);
    };
  }

  /**
   * Replaces each whole filter of the query itself: the global filter, the main one, those of
   * filter pipes and every {@code if (...)}. It does not enter subqueries.
   */
  public static Query mapFilters(Query query, UnaryOperator<Filter> mapper) {
    Filter global = query.options().globalFilter();
    return new Query(
        query.options().withGlobalFilter(global == null ? null : mapper.apply(global)),
        mapper.apply(query.filter()),
        query.pipes().stream().map(pipe -> mapFilters(pipe, mapper)).toList());
  }

  public static Pipe mapFilters(Pipe pipe, UnaryOperator<Filter> mapper) {
    return switch (pipe) {
      case Pipe.Where(Filter filter) -> new Pipe.Where(mapper.apply(filter));
      case Pipe.Conditional(Filter condition, Transform transform) ->
          new Pipe.Conditional(mapper.apply(condition), transform);
      case Pipe.Stats(List<GroupKey> by, List<Aggregate> aggregates) ->
          new Pipe.Stats(
              by,
              aggregates.stream()
                  .map(
                      each ->
                          new Aggregate(
                              each.function(), mapper.apply(each.condition()), each.name()))
                  .toList());
      default -> pipe;
    };
  }

  /** Replaces the subqueries that sit directly in the query, wherever that is, but not theirs. */
  public static Query mapSubqueries(Query query, UnaryOperator<Query> mapper) {
    Query mapped = mapFilters(query, filter -> mapSubqueries(filter, mapper));
    return mapped.withPipes(mapped.pipes().stream().map(pipe -> mapSource(pipe, mapper)).toList());
  }

  public static Filter mapSubqueries(Filter filter, UnaryOperator<Query> mapper) {
    return mapValues(
        filter, subquery -> new Values.Subquery(mapper.apply(subquery.query()), subquery.field()));
  }

  /** Replaces the subqueries that sit directly in the filter, as with the values that they gave. */
  public static Filter mapValues(Filter filter, Function<Values.Subquery, Values> mapper) {
    return mapLeaves(
        filter,
        leaf ->
            leaf instanceof Filter.OnField(FieldPattern field, Condition.OnValues condition)
                    && condition.values() instanceof Values.Subquery subquery
                ? new Filter.OnField(field, condition.withValues(mapper.apply(subquery)))
                : leaf);
  }

  private static Pipe mapSource(Pipe pipe, UnaryOperator<Query> mapper) {
    return switch (pipe) {
      case Pipe.Union(RowSource.Subquery(Query query)) ->
          new Pipe.Union(new RowSource.Subquery(mapper.apply(query)));
      case Pipe.Join(
              List<String> by,
              RowSource.Subquery(Query query),
              boolean inner,
              String prefix) ->
          new Pipe.Join(by, new RowSource.Subquery(mapper.apply(query)), inner, prefix);
      default -> pipe;
    };
  }

  /** Replaces the query and its subqueries at every depth, innermost first. */
  public static Query mapQueries(Query query, UnaryOperator<Query> mapper) {
    return mapper.apply(mapSubqueries(query, subquery -> mapQueries(subquery, mapper)));
  }

  /** Makes the query and its subqueries at every depth select only rows that pass {@code extra}. */
  public static Query restrict(Query query, Filter extra) {
    return mapQueries(query, each -> each.withFilter(Filter.and(extra, each.filter())));
  }
}
