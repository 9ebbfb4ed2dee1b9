package dev.cordwood.server.sql;

import dev.cordwood.query.sql.compile.SqlCompiler;
import dev.cordwood.query.sql.parse.Sql;
import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Statement;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.server.select.request.Parameters;
import dev.cordwood.server.select.request.Search;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one request's statement into the query that gives its rows, and carries out changes to
 * views.
 */
final class Statements {
  private static final int LONGEST_NAME = 128;

  private final Search search;
  private final Views store;
  private @Nullable SortedMap<String, View> views;
  private final Map<String, Relation> definitions = new HashMap<>();
  private final SqlCompiler compiler;

  Statements(Search search, Views store) {
    this.search = search;
    this.store = store;
    compiler = new SqlCompiler(search.parameters().now(), this::definition);
  }

  static boolean changesViews(Statement statement) {
    return statement instanceof Statement.CreateView || statement instanceof Statement.DropView;
  }

  Query run(Statement statement, String text) throws IOException {
    return switch (statement) {
      case Statement.Select(Relation relation) -> compiler.select(relation);
      case Statement.Describe(String table) -> compiler.describe(new Relation.Named(table));
      case Statement.ShowTables _ ->
          SqlCompiler.listing(
              Stream.concat(
                      Stream.of(Map.of("table_name", Statement.LOGS, "type", "table")),
                      existing().map(each -> Map.of("table_name", each.name(), "type", "view")))
                  .toList());
      case Statement.ShowViews(String name) ->
          SqlCompiler.listing(
              (name == null ? existing() : Stream.of(required(name)))
                  .map(each -> Map.of("view_name", each.name(), "sql", each.sql()))
                  .toList());
      case Statement.CreateView create -> create(create, text);
      case Statement.DropView(String name, boolean ifPresent) ->
          (ifPresent && find(name) == null)
              ? outcome(name, "absent")
              : change(required(name).name(), "", "dropped");
    };
  }

  private Query create(Statement.CreateView create, String text) throws IOException {
    String name = create.name();
    if (name.equals(Statement.LOGS) || name.length() > LONGEST_NAME) {
      throw new SqlException(
          "a view cannot be called logs, or have a name of over " + LONGEST_NAME + " characters");
    }
    if (find(name) != null && !create.replaces()) {
      if (create.ifAbsent()) {
        return outcome(name, "kept");
      }
      throw new SqlException(
          "the view " + Quoting.quote(name) + " exists; use CREATE OR REPLACE VIEW");
    }
    definitions.put(name, create.definition());
    var _ = compiler.select(new Relation.Named(name));
    return change(name, text.strip(), "created");
  }

  private Query change(String name, String sql, String outcome) throws IOException {
    View before = views().get(name);
    // It must win even if another gateway's clock is ahead.
    long time = Math.max(Parameters.currentTime(), before == null ? 0 : before.changed() + 1);
    views().put(name, new View(name, sql, time));
    // All of them, so that a new node catches up.
    store.store(search.tenant(), List.copyOf(views().values()));
    return outcome(name, outcome);
  }

  private static Query outcome(String name, String result) {
    return SqlCompiler.listing(List.of(Map.of("view_name", name, "result", result)));
  }

  private @Nullable Relation definition(String name) {
    View view = definitions.containsKey(name) ? null : find(name);
    if (view != null && Sql.parse(view.sql()) instanceof Statement.CreateView create) {
      definitions.put(name, create.definition());
    }
    return definitions.get(name);
  }

  private View required(String name) {
    View view = find(name);
    if (view == null) {
      throw new SqlException("there is no view " + Quoting.quote(name));
    }
    return view;
  }

  private @Nullable View find(String name) {
    View view = views().get(name);
    return (view != null && view.exists()) ? view : null;
  }

  private Stream<View> existing() {
    return views().values().stream().filter(View::exists);
  }

  private SortedMap<String, View> views() {
    if (views == null) {
      views = View.latest(store.of(search.tenant()));
    }
    return views;
  }
}
