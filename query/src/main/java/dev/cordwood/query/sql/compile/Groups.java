package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Aggregate;
import dev.cordwood.query.tree.Bucket;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.GroupKey;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.StatsFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code GROUP BY}, aggregates and {@code DISTINCT}, as a {@code stats} pipe. */
final class Groups {
  private final Scalars scalars;
  private final Pipeline pipeline;
  private final List<Aggregate> functions = new ArrayList<>();
  private final List<Term.Field> mayBeNaN = new ArrayList<>();

  /** For each key that may be the empty string, a second key that is 1 if it is NULL. */
  private final Map<Term.Field, Term.Field> nullFlags = new LinkedHashMap<>();

  private Groups(Scalars scalars) {
    this.scalars = scalars;
    this.pipeline = scalars.pipeline;
  }

  /** Adds the pipe, and tells what each key and aggregate is after it. */
  static Map<Term, Term> compile(
      List<Term> keys, List<Term.Aggregate> aggregates, Scalars scalars) {
    Groups groups = new Groups(scalars);
    Map<Term, Term> results = new HashMap<>();
    Map<String, GroupKey> by = new LinkedHashMap<>();
    for (Term key : new LinkedHashSet<>(keys)) {
      results.put(key, groups.key(key, by));
    }
    aggregates.forEach(each -> results.put(each, groups.aggregate(each)));
    if (groups.functions.isEmpty()) {
      var _ = groups.add(StatsFunction.Kind.COUNT, null, Filter.ALL, Term.Type.NUMBER);
    }
    scalars.pipeline.add(new Pipe.Stats(List.copyOf(by.values()), groups.functions));
    scalars.forget();
    groups.nullFlags.forEach(
        (key, isNull) ->
            scalars.pipeline.presentWhere(key, () -> scalars.conditions.where(isNull, false)));
    groups.mayBeNaN.forEach(scalars.pipeline::nullUnlessFinite);
    return results;
  }

  private Term key(Term key, Map<String, GroupKey> by) {
    Bucket bucket = null;
    Term.Field field;
    if (key instanceof Term.Call(String name, List<Term> arguments)
        && name.equals("DATE_TRUNC")
        && arguments.size() == 2
        && arguments.getFirst() instanceof Term.Literal unit
        && arguments.getLast() instanceof Term.Field time
        && Pipeline.isStoredTime(time)) {
      bucket = TimeFunctions.bucket(unit.text());
      field = time;
    } else {
      field = pipeline.field(scalars.value(key));
    }
    GroupKey taken = by.get(field.name());
    if (taken != null && !Objects.equals(taken.bucket(), bucket)) {
      field = pipeline.copy(field, field.type());
    }
    by.put(field.name(), new GroupKey(field.name(), bucket));
    if (pipeline.mayBeEmpty(field)) {
      Term.Field isNull = pipeline.field(scalars.value(Term.call("IS NULL", field)));
      nullFlags.put(field, isNull);
      by.put(isNull.name(), new GroupKey(isNull.name(), null));
    }
    return field;
  }

  private Term aggregate(Term.Aggregate call) {
    Filter rows =
        call.filter() == null ? Filter.ALL : scalars.conditions.where(call.filter(), true);
    Term.Field value =
        call.arguments().isEmpty()
            ? null
            : pipeline.field(scalars.value(call.arguments().getFirst()));
    if (value != null && call.name().equals("COUNT") && pipeline.mayBeEmpty(value)) {
      Filter counted = Conditions.and(rows, pipeline.present(value));
      Term.Field filled = call.distinct() ? pipeline.newField(Term.Type.TEXT) : null;
      if (filled != null) {
        pipeline.set(filled, Filter.ALL, Term.text("x"), value);
      }
      return add(
          filled == null ? StatsFunction.Kind.COUNT : StatsFunction.Kind.COUNT_UNIQ,
          filled,
          counted,
          Term.Type.NUMBER);
    }
    if (value == null || call.name().equals("COUNT")) {
      return add(
          (call.distinct() && value != null)
              ? StatsFunction.Kind.COUNT_UNIQ
              : StatsFunction.Kind.COUNT,
          value,
          rows,
          Term.Type.NUMBER);
    }
    if (call.name().equals("MIN") || call.name().equals("MAX")) {
      return OrderKeys.value(
          add(
              StatsFunction.Kind.valueOf(call.name()),
              OrderKeys.key(value, pipeline),
              Conditions.and(rows, pipeline.present(value)),
              value.type()));
    }
    if (call.distinct()) {
      throw SqlException.unsupported(call.name() + "(DISTINCT ...)");
    }
    boolean spread = call.name().startsWith("STDDEV");
    Term.Field result =
        add(
            spread ? StatsFunction.Kind.STDDEV : StatsFunction.Kind.valueOf(call.name()),
            value,
            rows,
            Term.Type.NUMBER);
    mayBeNaN.add(result);
    if (!spread || call.name().equals("STDDEV_POP")) {
      return result;
    }
    Term count =
        add(
            StatsFunction.Kind.COUNT,
            pipeline.field(scalars.value(Term.call("+", value, Term.number(0)))),
            rows,
            Term.Type.NUMBER);
    return Term.call(
        "*",
        result,
        Term.call("SQRT", Term.call("/", count, Term.call("-", count, Term.number(1)))));
  }

  private Term.Field add(
      StatsFunction.Kind kind, Term.@Nullable Field value, Filter rows, Term.Type type) {
    Term.Field result = pipeline.newField(type);
    functions.add(
        new Aggregate(
            value == null ? StatsFunction.of(kind) : StatsFunction.of(kind, value.name()),
            rows,
            result.name()));
    return result;
  }
}
