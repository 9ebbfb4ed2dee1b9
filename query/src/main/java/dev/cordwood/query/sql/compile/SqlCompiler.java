package dev.cordwood.query.sql.compile;

import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Statement;
import dev.cordwood.query.tree.Filter;
import dev.cordwood.query.tree.Pipe;
import dev.cordwood.query.tree.Query;
import dev.cordwood.query.tree.RowSource;
import dev.cordwood.query.tree.SortKey;
import dev.cordwood.query.value.Quoting;
import dev.cordwood.query.value.Text;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Compiles one statement's relations, and holds their size within bounds. */
public final class SqlCompiler {
  private static final int MOST_PIPES = 1000;
  private static final int MOST_DEPTH = 100;

  /** Each value that is worked out gets a field with this prefix and a number. */
  static final String OWN_FIELD = "_sql";

  final long now;

  /** The fields of the logs that the statement has named so far. */
  final Set<String> storedFields = new HashSet<>();

  private final Function<String, @Nullable Relation> views;
  private final Deque<String> openViews = new ArrayDeque<>();
  private int fields;
  private int pipes;
  private int depth;

  /**
   * Its methods throw {@link SqlException} for what cannot be answered.
   *
   * @param views finds a view's definition
   */
  public SqlCompiler(long now, Function<String, @Nullable Relation> views) {
    this.now = now;
    this.views = views;
  }

  public Query select(Relation relation) {
    return compile(relation, Context.NONE).named();
  }

  /**
   * A query that lists a relation's columns as {@code column_name}, for stored ones with their
   * {@code rows}.
   */
  public Query describe(Relation relation) {
    Rows rows = compile(relation, Context.NONE);
    if (!rows.open()) {
      return listing(
          rows.shown().keySet().stream().map(name -> Map.of("column_name", name)).toList());
    }
    return rows.named()
        .then(new Pipe.FieldNames(Text.EMPTY, "column_name"))
        .then(new Pipe.Rename(List.of(Pipeline.mapping("hits", "rows"))))
        .then(Pipe.Sort.by(new SortKey("column_name", false)));
  }

  /** A query that gives just these rows. */
  public static Query listing(List<Map<String, String>> rows) {
    List<Map<String, Text>> texts = new ArrayList<>();
    for (Map<String, String> row : rows) {
      texts.add(new TreeMap<>());
      row.forEach((name, value) -> texts.getLast().put(name, Text.of(value)));
    }
    return rows.isEmpty()
        ? Query.of(Filter.NONE)
        : Query.of(Filter.NONE, new Pipe.Union(new RowSource.Inline(texts)));
  }

  Rows compile(Relation relation, Context context) {
    return nested(
        () ->
            switch (relation) {
              case Relation.Named(String name) -> named(name, context);
              case Relation.Block block -> new BlockCompiler(this, context).compile(block);
              case Relation.With(String name, Relation definition, Relation body) ->
                  compile(body, context.defining(name, definition));
              case Relation.Renamed(Relation inner, List<String> columns) ->
                  compile(inner, context).renamed(columns);
              case Relation.Union(Relation first, Relation second) ->
                  compile(first, context).union(compile(second, context));
            });
  }

  private Rows named(String name, Context context) {
    // Even a table that needs no pipe is work.
    countPipe();
    Context.Table defined = context.tables().get(name);
    if (defined != null) {
      return compile(defined.definition(), defined.context());
    }
    if (name.equals(Statement.LOGS)) {
      return new Rows(new Pipeline(this, Filter.ALL), Map.of(), true);
    }
    Relation view = views.apply(name);
    if (view == null) {
      throw new SqlException(
          "there is no table or view " + Quoting.quote(name) + "; the logs are in the table logs");
    }
    if (openViews.contains(name)) {
      throw new SqlException("the view " + Quoting.quote(name) + " reads itself");
    }
    openViews.push(name);
    Rows rows = compile(view, Context.NONE);
    openViews.pop();
    return rows;
  }

  <T> T nested(Supplier<T> part) {
    if (++depth > MOST_DEPTH) {
      throw new SqlException("the SQL is nested too deeply");
    }
    T result = part.get();
    depth--;
    return result;
  }

  /** Compiles a part that the query will hold several times. */
  <T> T repeated(int times, Supplier<T> part) {
    int before = pipes;
    T result = part.get();
    pipes += (times - 1) * (pipes - before);
    countPipe();
    return result;
  }

  String newField() {
    return OWN_FIELD + ++fields;
  }

  /**
   * A view or a table expression is written out wherever it is named, so a short text can be large.
   */
  void countPipe() {
    if (++pipes > MOST_PIPES) {
      throw new SqlException("the SQL needs more than " + MOST_PIPES + " LogsQL pipes");
    }
  }
}
