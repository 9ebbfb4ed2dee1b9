package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.Quoting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One {@code SELECT}, clause by clause in the order that SQL gives them. */
final class BlockCompiler {
  private final SqlCompiler compiler;
  private final Context context;
  private final Scope scope;

  /** The select list and the clauses that are still to come, in terms of the rows so far. */
  private final Map<String, Term> outputs = new LinkedHashMap<>();

  private final List<Term.Order> order = new ArrayList<>();
  private Term having = Term.call("TRUE");
  private final Set<Term> selectedNames = new HashSet<>();
  private final List<String> aliases = new ArrayList<>();
  private boolean open;

  BlockCompiler(SqlCompiler compiler, Context context) {
    this.compiler = compiler;
    this.context = context;
    this.scope = new Scope(context, compiler.storedFields);
  }

  Rows compile(Relation.Block block) {
    for (Relation.Item item : block.items()) {
      // What a subquery selects is taken for its own, whatever the outer query has.
      if (item instanceof Relation.Output output) {
        output.term().find(Term.Name.class).stream()
            .filter(name -> context.outerColumns().contains(name.toString()))
            .forEach(name -> compiler.storedFields.add(name.toString()));
      }
    }
    Pipeline pipeline = Sources.compile(block.sources(), scope, compiler, context);
    Scalars scalars = new Scalars(compiler, pipeline, scope.forSubqueries());
    if (block.where() != null) {
      scalars.conditions.keep(scope.bind(block.where()));
    }
    block.items().forEach(this::select);
    List<Term> keys =
        block.groupBy().stream().map(key -> bindOverOutputs(key, List.of(), true)).toList();
    if (block.having() != null) {
      having = bindOverOutputs(block.having(), keys, false);
    }
    block.page().order().forEach(key -> order.add(key.map(term -> bindOrder(term, keys))));

    List<Term.Aggregate> aggregates =
        remaining().flatMap(term -> term.find(Term.Aggregate.class).stream()).distinct().toList();
    if (!keys.isEmpty() || !aggregates.isEmpty() || block.having() != null) {
      group(keys, aggregates, scalars, "must be in GROUP BY or inside an aggregate");
      scalars.conditions.keep(having);
      having = Term.call("TRUE");
    }
    Map<Term, Term> windows = new HashMap<>();
    remaining()
        .flatMap(term -> term.find(Term.Window.class).stream())
        .distinct()
        .forEach(window -> windows.put(window, Windows.compile(window, scalars)));
    rewrite(term -> substitute(term, windows, null));
    if (block.distinct()) {
      group(
          List.copyOf(outputs.values()),
          List.of(),
          scalars,
          "must be selected, since DISTINCT comes before ORDER BY");
    }

    page(block.page(), scalars);
    Map<String, Term.Field> columns = new LinkedHashMap<>();
    outputs.forEach((name, term) -> columns.put(name, pipeline.field(scalars.value(term))));
    return new Rows(pipeline, columns, open);
  }

  private void select(Relation.Item item) {
    switch (item) {
      case Relation.Output(Term term, String name) -> {
        selectedNames.addAll(term.find(Term.Name.class));
        aliases.add(name);
        output(name.isEmpty() ? scope.find((Term.Name) term).column() : name, scope.bind(term));
      }
      case Relation.Star(String alias) -> {
        Scope.Table only = alias.isEmpty() ? null : scope.aliased(alias);
        if (only == null && (!alias.isEmpty() || scope.tables.isEmpty())) {
          throw new SqlException(
              alias.isEmpty() ? "* needs a FROM" : "there is no source " + Quoting.quote(alias));
        }
        (only == null ? scope.tables : List.of(only))
            .forEach(table -> selectAll(table, only == null));
      }
    }
  }

  private void selectAll(Scope.Table table, boolean merging) {
    if (table.rows.open() && !table.prefix.isEmpty()) {
      throw new SqlException(
          "* over joined logs is not supported, since their fields would clash; list the columns of "
              + table.alias);
    }
    open |= table.rows.open();
    table.rows.columns().keySet().stream()
        .filter(name -> !(merging && table.merged.contains(name)))
        .forEach(
            name ->
                output(
                    name.endsWith(Rows.REPEAT) ? outputs.size() + Rows.REPEAT : name,
                    table.column(name)));
  }

  private void output(String name, Term term) {
    Term earlier = outputs.putIfAbsent(name, term);
    if (earlier != null && !earlier.equals(term)) {
      throw new SqlException(
          "two columns are called " + Quoting.quote(name) + "; give one an alias");
    }
    if (earlier != null) {
      outputs.put(outputs.size() + Rows.REPEAT, term);
    }
  }

  private Term bindOrder(Term term, List<Term> keys) {
    Term output = term instanceof Term.Name name ? outputNamed(name) : null;
    return output != null ? output : bindOverOutputs(term, keys, true);
  }

  /**
   * Binds a clause that may name the select list's columns. A source's column wins over those, but
   * the logs are known to have one only if the list reads it.
   */
  private Term bindOverOutputs(Term term, List<Term> keys, boolean takesPlace) {
    if (takesPlace
        && term instanceof Term.Literal(String text, Term.Type type)
        && type == Term.Type.NUMBER) {
      if (open || !text.matches("[1-9]\\d{0,8}") || Integer.parseInt(text) > outputs.size()) {
        throw new SqlException("the select list has no column number " + text);
      }
      return List.copyOf(outputs.values()).get(Integer.parseInt(text) - 1);
    }
    if (term instanceof Term.Name name) {
      Term output = outputNamed(name);
      boolean inSource = selectedNames.contains(name) || scope.declares(name.toString());
      // Once rows are grouped, a column that is no key is gone.
      return (output == null || (inSource && (keys.isEmpty() || keys.contains(scope.bind(name)))))
          ? scope.bind(name)
          : output;
    }
    return term instanceof Term.Aggregate
        ? scope.bind(term)
        : term.mapOperands(each -> bindOverOutputs(each, keys, false));
  }

  private @Nullable Term outputNamed(Term.Name name) {
    if (name.parts().size() > 1) {
      return null;
    }
    Term exact = outputs.get(name.toString());
    // Fields mind case, so only an alias can be spelled in another.
    return (exact != null || selectedNames.contains(name))
        ? exact
        : aliases.stream()
            .filter(name.toString()::equalsIgnoreCase)
            .findFirst()
            .map(outputs::get)
            .orElse(null);
  }

  private Stream<Term> remaining() {
    return Stream.of(
            outputs.values().stream(), Stream.of(having), order.stream().map(Term.Order::term))
        .flatMap(terms -> terms);
  }

  private void rewrite(UnaryOperator<Term> change) {
    outputs.replaceAll((_, term) -> change.apply(term));
    order.replaceAll(key -> key.map(change));
    having = change.apply(having);
  }

  private void group(
      List<Term> keys, List<Term.Aggregate> aggregates, Scalars scalars, String complaint) {
    if (open) {
      throw new SqlException(
          "* cannot go with GROUP BY, DISTINCT, UNION or aggregates over the logs; list the columns");
    }
    Map<Term, Term> results = Groups.compile(keys, aggregates, scalars);

    rewrite(term -> substitute(term, results, complaint));
  }

  /** With a {@code complaint}, no other field may remain. */
  private Term substitute(Term term, Map<Term, Term> results, @Nullable String complaint) {
    Term result = results.get(term);
    if (result == null && complaint != null && term instanceof Term.Field field) {
      throw new SqlException("the column " + Quoting.quote(scope.nameOf(field)) + " " + complaint);
    }
    return result != null ? result : term.mapOperands(each -> substitute(each, results, complaint));
  }

  private void page(Relation.Page page, Scalars scalars) {
    List<SortKey> keys = scalars.pipeline.keys(order, scalars::value);
    if (!keys.isEmpty()) {
      scalars.pipeline.add(Pipe.Sort.by(keys.toArray(SortKey[]::new)));
    }
    if (page.offset() > 0) {
      scalars.pipeline.add(new Pipe.Offset(page.offset()));
    }
    if (page.limit() != Pipe.NO_LIMIT) {
      scalars.pipeline.add(new Pipe.Limit(page.limit()));
    }
  }
}
