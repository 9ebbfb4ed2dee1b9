package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.storage.block.Fields;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sources of one {@code SELECT}, in which its names are looked up. */
final class Scope {
  /** A source, whose fields have {@code prefix} before their names if it is joined. */
  static final class Table {
    final String alias;
    final Rows rows;
    final String prefix;

    /** The fields that have been looked up, by their names in the source. */
    final Set<String> used = new LinkedHashSet<>();

    /** Its columns in {@code USING}, for which the other side's stand. */
    final Set<String> merged = new HashSet<>();

    Table(String alias, Rows rows, String prefix) {
      this.alias = alias;
      this.rows = rows;
      this.prefix = prefix;
    }

    Term.@Nullable Field declared(String name) {
      Term.Field exact = rows.columns().get(name);
      return (exact != null || rows.open())
          ? exact
          : rows.columns().entrySet().stream()
              .filter(each -> each.getKey().equalsIgnoreCase(name))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse(null);
    }

    Term.Field column(String name) {
      Term.Field field = declared(name);
      if (field == null && !rows.open()) {
        throw new SqlException(
            "there is no column " + Quoting.quote(name) + " among " + rows.columns().keySet());
      }
      field =
          field != null
              ? field
              : new Term.Field(name, name.equals(Fields.TIME) ? Term.Type.TIME : Term.Type.ANY);
      used.add(field.name());
      return new Term.Field(prefix + field.name(), field.type());
    }
  }

  /** A column's place. */
  record Place(Table table, String column) {}

  final List<Table> tables = new ArrayList<>();
  private final Context context;

  private final Set<String> storedFields;

  Scope(Context context, Set<String> storedFields) {
    this.context = context;
    this.storedFields = storedFields;
  }

  void add(Table table) {
    if (!table.alias.isEmpty() && aliased(table.alias) != null) {
      throw new SqlException(
          "two sources are called " + Quoting.quote(table.alias) + "; give each an alias");
    }
    tables.add(table);
  }

  Context forSubqueries() {
    return context.inside(
        tables.stream().map(table -> table.alias).toList(),
        tables.stream().flatMap(table -> table.rows.columns().keySet().stream()).toList());
  }

  @Nullable Table aliased(String alias) {
    return tables.stream()
        .filter(table -> table.alias.equalsIgnoreCase(alias))
        .findFirst()
        .orElse(null);
  }

  /** Whether a source lists such a column, as the logs do not. */
  boolean declares(String column) {
    return tables.stream().anyMatch(table -> table.declared(column) != null);
  }

  Place find(Term.Name name) {
    List<String> parts = name.parts();
    Table qualified = parts.size() > 1 ? aliased(parts.getFirst()) : null;
    if (qualified != null) {
      return new Place(qualified, String.join(".", parts.subList(1, parts.size())));
    }
    if (parts.size() > 1 && context.outer().contains(parts.getFirst().toLowerCase(Locale.ROOT))) {
      throw new SqlException(
          "correlated subqueries are not supported: "
              + name
              + " belongs to the outer query; use a join");
    }
    String column = name.toString();
    // The logs may have any field, so they claim a name only if it has been asked of them, or no
    // other source has it.
    List<Table> owners =
        tables.stream()
            .filter(table -> !table.merged.contains(column))
            .filter(
                table ->
                    table.declared(column) != null
                        || (table.rows.open() && table.used.contains(column)))
            .toList();
    if (owners.isEmpty()) {
      owners = tables.stream().filter(table -> table.rows.open() || tables.size() == 1).toList();
    }
    if (owners.size() != 1) {
      throw new SqlException(
          owners.isEmpty()
              ? "there is no column " + Quoting.quote(column)
              : "the column "
                  + Quoting.quote(column)
                  + " is ambiguous; put its source's alias before it");
    }
    return new Place(owners.getFirst(), column);
  }

  /** The term with a field in place of each name. */
  Term bind(Term term) {
    if (term instanceof Term.Name name) {
      Place place = find(name);
      if (place.table.rows.open() && place.table.declared(place.column) == null) {
        requireStored(name, place.column);
      }
      return place.table.column(place.column);
    }
    return term.mapOperands(this::bind);
  }

  /** The logs would take any name for a field, even one that means something else. */
  private void requireStored(Term.Name name, String column) {
    if (column.startsWith(SqlCompiler.OWN_FIELD)) {
      throw SqlException.unsupported("a field whose name starts with " + SqlCompiler.OWN_FIELD);
    }
    if (storedFields.add(column) && context.outerColumns().contains(name.toString())) {
      throw new SqlException(
          "correlated subqueries are not supported: "
              + name
              + " is a column of the outer query; use a join, or put its source's alias before a field of that name");
    }
  }

  /** A column's name for a message. */
  String nameOf(Term.Field field) {
    for (Table table : tables.reversed()) {
      if (field.name().startsWith(table.prefix)) {
        String own = field.name().substring(table.prefix.length());
        return table.rows.columns().entrySet().stream()
            .filter(each -> each.getValue().name().equals(own))
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse(own);
      }
    }
    return field.name();
  }
}
