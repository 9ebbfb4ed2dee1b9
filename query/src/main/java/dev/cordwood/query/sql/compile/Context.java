package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Relation;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * What surrounds a query.
 *
 * @param tables the common table expressions
 * @param outer the aliases of the queries that it is a subquery of
 * @param outerColumns the columns that their sources list
 */
record Context(Map<String, Table> tables, Set<String> outer, Set<String> outerColumns) {
  static final Context NONE = new Context(Map.of(), Set.of(), Set.of());

  record Table(Relation definition, Context context) {}

  Context defining(String name, Relation definition) {
    Map<String, Table> more = new HashMap<>(tables);
    more.put(name, new Table(definition, this));
    return new Context(more, outer, outerColumns);
  }

  Context inside(Collection<String> aliases, Collection<String> columns) {
    Set<String> more = new HashSet<>(outer);
    more.addAll(aliases);
    Set<String> moreColumns = new HashSet<>(outerColumns);
    moreColumns.addAll(columns);
    return new Context(tables, more, moreColumns);
  }
}
