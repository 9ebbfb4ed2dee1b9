package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Filter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Works out the values of bound terms, by adding pipes. */
final class Scalars {
  final SqlCompiler compiler;
  final Pipeline pipeline;
  final Conditions conditions = new Conditions(this);
  private final Context context;
  private final Map<Term, Term.Atom> known = new HashMap<>();

  /** The context is that of subqueries. */
  Scalars(SqlCompiler compiler, Pipeline pipeline, Context context) {
    this.compiler = compiler;
    this.pipeline = pipeline;
    this.context = context;
  }

  static Term.Type commonType(List<? extends Term.Atom> values) {
    List<Term.Type> types =
        values.stream()
            .map(Term.Atom::type)
            .filter(type -> type != Term.Type.NULL)
            .distinct()
            .toList();
    return types.size() == 1 ? types.getFirst() : Term.Type.ANY;
  }

  /** The fields of the values so far are gone. */
  void forget() {
    known.clear();
  }

  Rows subquery(Term subquery) {
    return compiler.compile(((Term.Subquery) subquery).relation(), context);
  }

  Term.Atom value(Term term) {
    if (term instanceof Term.Atom atom) {
      if (atom.type() == Term.Type.INTERVAL) {
        throw new SqlException("an INTERVAL can only be added to a time, or taken from one");
      }
      return atom;
    }
    Term.Atom value = known.get(term);
    if (value == null) {
      value = compiler.nested(() -> compute(term));
      known.put(term, value);
    }
    return value;
  }

  private Term.Atom compute(Term term) {
    return switch (term) {
      case Term.Call call -> call(new Arguments(call, this));
      case Term.Subquery subquery -> scalar(subquery);
      case Term.Aggregate aggregate ->
          throw new SqlException(
              aggregate.name() + " cannot be in WHERE, ON, GROUP BY or another aggregate");
      case Term.Window window ->
          throw new SqlException(
              window.name()
                  + " OVER can be only in the select list and in ORDER BY, and not in another such function");
      case Term.Name _, Term.Atom _ ->
          throw new IllegalArgumentException("not a bound call: " + term);
    };
  }

  private Term.Atom call(Arguments call) {
    if (Conditions.isTest(call.name())) {
      Term.Field truth = pipeline.copy(Term.text(""), Term.Type.NUMBER);
      pipeline.set(truth, conditions.where(call.call(), true), Term.number(1));
      pipeline.set(truth, conditions.where(call.call(), false), Term.number(0));
      return truth;
    }
    List<Term> terms = call.terms();
    Term.Atom value =
        switch (call.name()) {
          case "CASE" -> choose(terms);
          case OrderKeys.VALUE_OF_KEY -> OrderKeys.restored(call.field(0), pipeline);
          case "IIF", "IF" -> choose(call.counted(3, 3).terms());
          case "CASE OF" -> {
            Term operand = call.value(0);
            yield choose(
                IntStream.range(1, terms.size())
                    .mapToObj(
                        at ->
                            (at % 2 == 1 && at < terms.size() - 1)
                                ? Term.call("=", operand, terms.get(at))
                                : terms.get(at))
                    .toList());
          }
          case "COALESCE", "IFNULL" -> firstPresent(call.counted(2, Integer.MAX_VALUE).values());
          case "NULLIF" ->
              choose(
                  List.of(
                      Term.call("=", call.counted(2, 2).value(0), call.value(1)),
                      Term.Literal.NULL,
                      call.value(0)));
          case "LEAST" -> extreme(call, "<");
          case "GREATEST" -> extreme(call, ">");
          case "MIN", "MAX" ->
              choose(
                  List.of(
                      new Term.Call(
                          "OR",
                          terms.stream().<Term>map(each -> Term.call("IS NULL", each)).toList()),
                      Term.Literal.NULL,
                      extreme(call, call.name().equals("MIN") ? "<" : ">")));
          default -> TimeFunctions.value(call);
        };
    value = value != null ? value : MathFunctions.value(call);
    value = value != null ? value : TextFunctions.value(call);
    if (value == null) {
      throw SqlException.unsupported(
          call.name().startsWith("CAST ") ? call.name() : "the function " + call.name());
    }
    return value;
  }

  /** The first condition that holds wins, so they are applied from the last on. */
  private Term.Atom choose(List<Term> parts) {
    List<Term.Atom> results =
        IntStream.range(0, parts.size())
            .filter(at -> at % 2 == 1 || at == parts.size() - 1)
            .mapToObj(at -> value(parts.get(at)))
            .toList();
    Term.Field chosen = pipeline.copy(results.getLast(), commonType(results));
    for (int at = results.size() - 2; at >= 0; at--) {
      pipeline.set(chosen, conditions.where(parts.get(2 * at), true), results.get(at));
    }
    return results.stream().noneMatch(pipeline::mayBeEmpty)
        ? chosen
        : pipeline.presentWhere(
            chosen,
            () -> {
              List<Term> flags = new ArrayList<>(parts);
              for (int at = 0; at < results.size(); at++) {
                flags.set(
                    Math.min(2 * at + 1, parts.size() - 1), Term.call("IS NULL", results.get(at)));
              }
              return conditions.where(new Term.Call("CASE", flags), false);
            });
  }

  private Term.Atom firstPresent(List<Term.Atom> values) {
    Term.Field chosen = pipeline.copy(values.getLast(), commonType(values));
    values.reversed().stream()
        .skip(1)
        .forEach(earlier -> pipeline.set(chosen, pipeline.present(earlier), earlier));
    return values.stream().noneMatch(pipeline::mayBeEmpty)
        ? chosen
        : pipeline.presentWhere(
            chosen,
            () -> Conditions.or(values.stream().map(pipeline::present).toArray(Filter[]::new)));
  }

  private Term.Atom extreme(Arguments call, String beats) {
    List<Term.Atom> values = call.counted(1, Integer.MAX_VALUE).values();
    Term.Field best = pipeline.copy(values.getFirst(), commonType(values));
    for (Term.Atom next : values.subList(1, values.size())) {
      pipeline.set(
          best,
          conditions.where(
              Term.call("OR", Term.call("IS NULL", best), Term.call(beats, next, best)), true),
          next);
    }
    return best;
  }

  private Term.Atom scalar(Term.Subquery subquery) {
    if (!hasOneRowAtMost(subquery.relation())) {
      throw new SqlException(
          "a subquery that stands for a value must be an aggregate without GROUP BY, or have LIMIT 1");
    }
    Rows rows = subquery(subquery);
    Term.Field column = rows.onlyColumn();
    String prefix = pipeline.newPrefix();
    Sources.add(pipeline, Map.of(), rows.pipeline(), Set.of(column.name()), prefix, false);
    return new Term.Field(prefix + column.name(), column.type());
  }

  private static boolean hasOneRowAtMost(Relation relation) {
    return switch (relation) {
      case Relation.With with -> hasOneRowAtMost(with.body());
      case Relation.Block block ->
          block.page().limit() <= 1
              || block.sources().isEmpty()
              || (block.groupBy().isEmpty()
                  && block.items().stream()
                      .anyMatch(
                          item ->
                              item instanceof Relation.Output output
                                  && !output.term().find(Term.Aggregate.class).isEmpty()));
      default -> false;
    };
  }
}
