package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.RowSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** {@code FROM} and its joins. The first source's rows flow, and each other one's are held. */
final class Sources {
  private Sources() {}

  static Pipeline compile(
      List<Relation.Source> sources, Scope scope, SqlCompiler compiler, Context context) {
    if (sources.isEmpty()) {
      Pipeline oneRow = new Pipeline(compiler, Filter.NONE);
      oneRow.add(new Pipe.GenerateSequence(1));
      return oneRow;
    }
    Rows first = compiler.compile(sources.getFirst().relation(), context);
    scope.add(new Scope.Table(sources.getFirst().alias(), first, ""));
    for (Relation.Source source : sources.subList(1, sources.size())) {
      join(
          source,
          compiler.compile(source.relation(), context),
          scope,
          new Scalars(compiler, first.pipeline(), scope.forSubqueries()));
    }
    return first.pipeline();
  }

  private static void join(Relation.Source source, Rows rows, Scope scope, Scalars left) {
    Scope.Table table = new Scope.Table(source.alias(), rows, left.pipeline.newPrefix());
    List<Term> conditions = new ArrayList<>();
    for (String column : source.using()) {
      conditions.add(
          Term.call("=", scope.bind(new Term.Name(List.of(column))), table.column(column)));
      table.merged.add(column);
    }
    scope.add(table);
    if (source.on() != null) {
      conditions.addAll(scope.bind(source.on()).conjuncts());
    }
    Scalars right = new Scalars(left.compiler, rows.pipeline(), scope.forSubqueries());
    Map<Term.Atom, Term.Atom> keys = new LinkedHashMap<>();
    List<Term> afterwards = new ArrayList<>();
    for (Term condition : conditions) {
      List<Term> sides =
          condition instanceof Term.Call(String name, List<Term> operands) && name.equals("=")
              ? (readsOnly(operands.getFirst(), table, true) ? operands.reversed() : operands)
              : List.of();
      if (readsOnly(condition, table, true)) {
        right.conditions.keep(unprefixed(condition, table));
      } else if (!sides.isEmpty()
          && readsOnly(sides.getFirst(), table, false)
          && readsOnly(sides.getLast(), table, true)) {
        Term.Atom own = left.value(sides.getFirst());
        keys.put(
            left.pipeline.copy(own, own.type()), right.value(unprefixed(sides.getLast(), table)));
      } else if (readsOnly(condition, table, false) && source.leftJoin()) {
        keys.put(
            left.value(Term.call("CASE", condition, Term.number(1), Term.Literal.NULL)),
            Term.number(1));
      } else if (source.leftJoin()) {
        throw new SqlException(
            "in LEFT JOIN, a condition on both sides is supported only if it is an equality");
      } else {
        afterwards.add(condition);
      }
    }
    add(left.pipeline, keys, rows.pipeline(), table.used, table.prefix, !source.leftJoin());
    afterwards.forEach(left.conditions::keep);
  }

  /**
   * Joins the other rows' {@code fields} on, where each of the new fields among the {@code keys}
   * equals its value in the other rows and is not NULL.
   */
  static void add(
      Pipeline pipeline,
      Map<Term.Atom, Term.Atom> keys,
      Pipeline other,
      Set<String> fields,
      String prefix,
      boolean inner) {
    Map<Term.Atom, Term.Atom> pairs =
        keys.isEmpty() ? Map.of(Term.number(1), Term.number(1)) : keys;
    List<String> names = new ArrayList<>();
    pairs.forEach(
        (own, theirs) -> {
          Term.Field key = pipeline.field(own);
          names.add(key.name());
          other.set(key, Filter.ALL, theirs);
          if (theirs instanceof Term.Field || theirs.type() == Term.Type.NULL) {
            other.add(new Pipe.Where(other.filled(key)));
          }
        });
    pipeline.addLater(
        () -> {
          Pipe keep =
              new Pipe.Keep(
                  Stream.concat(names.stream(), fields.stream()).map(FieldPattern::of).toList());
          return new Pipe.Join(
              names, new RowSource.Subquery(other.query().then(keep)), inner, prefix);
        });
  }

  /** Whether all the term's fields are the joined table's or, if not {@code joined}, none is. */
  private static boolean readsOnly(Term term, Scope.Table table, boolean joined) {
    return term.find(Term.Field.class).stream()
        .allMatch(field -> field.name().startsWith(table.prefix) == joined);
  }

  private static Term unprefixed(Term term, Scope.Table table) {
    return term instanceof Term.Field(String name, Term.Type type)
        ? new Term.Field(name.substring(table.prefix.length()), type)
        : term.mapOperands(each -> unprefixed(each, table));
  }
}
