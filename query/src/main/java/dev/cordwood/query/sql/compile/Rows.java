package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A compiled relation.
 *
 * @param columns in their order
 * @param open whether the rows also have all their stored fields, as those of {@code SELECT *} do
 */
record Rows(Pipeline pipeline, Map<String, Term.Field> columns, boolean open) {
  /** Ends the name of a column that repeats an earlier one, and so only holds a place. */
  static final String REPEAT = "*";

  Map<String, Term.Field> shown() {
    Map<String, Term.Field> shown = new LinkedHashMap<>(columns);
    shown.keySet().removeIf(name -> name.endsWith(REPEAT));
    return shown;
  }

  /** The query, with the columns under their own names and nothing else. */
  Query named() {
    Map<String, Term.Field> moved = shown();
    moved.entrySet().removeIf(each -> each.getKey().equals(each.getValue().name()));
    // One column's name may be the field of another.
    Set<String> targets = Set.copyOf(moved.keySet());
    moved.replaceAll(
        (_, field) -> targets.contains(field.name()) ? pipeline.copy(field, field.type()) : field);
    if (!moved.isEmpty()) {
      pipeline.add(
          new Pipe.Copy(
              moved.entrySet().stream()
                  .map(each -> Pipeline.mapping(each.getValue().name(), each.getKey()))
                  .toList()));
    }
    if (!open) {
      pipeline.add(new Pipe.Keep(shown().keySet().stream().map(FieldPattern::of).toList()));
    } else if (!pipeline.ownFields().isEmpty()) {
      pipeline.add(new Pipe.Delete(pipeline.ownFields()));
    }
    return pipeline.query();
  }

  /** The only column, for a subquery that must have just one. */
  Term.Field onlyColumn() {
    if (open || columns.size() != 1) {
      throw new SqlException("a subquery in an expression must select one column");
    }
    return columns.values().iterator().next();
  }

  Rows renamed(List<String> names) {
    if (open || names.size() != columns.size() || Set.copyOf(names).size() < names.size()) {
      throw new SqlException(
          "the list " + names + " must have a name of its own for each column that is selected");
    }
    Map<String, Term.Field> renamed = new LinkedHashMap<>();
    columns.values().forEach(field -> renamed.put(names.get(renamed.size()), field));
    return new Rows(pipeline, renamed, false);
  }

  Rows union(Rows other) {
    if (open != other.open || columns.size() != other.columns.size()) {
      throw new SqlException(
          "each side of UNION must select as many columns, and * on one side needs * on the other");
    }
    Map<String, Term.Field> shared = new LinkedHashMap<>();
    Map<String, Term.Field> theirs = new LinkedHashMap<>();
    Iterator<Term.Field> others = other.columns.values().iterator();
    columns.forEach(
        (name, own) -> {
          Term.Field next = others.next();
          Term.Field field = pipeline.copy(own, Scalars.commonType(List.of(own, next)));
          shared.put(name, field);
          theirs.put(field.name(), next);
        });
    pipeline.add(
        new Pipe.Union(new RowSource.Subquery(new Rows(other.pipeline, theirs, open).named())));
    return new Rows(pipeline, shared, open);
  }
}
