package dev.cordwood.query.sql.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that gives rows. */
public sealed interface Relation {
  /** {@code logs}, a view or a common table expression. */
  record Named(String name) implements Relation {}

  /** One {@code SELECT}. Without sources it has one row. */
  record Block(
      boolean distinct,
      List<Item> items,
      List<Source> sources,
      @Nullable Term where,
      List<Term> groupBy,
      @Nullable Term having,
      Page page)
      implements Relation {
    public Block {
      items = List.copyOf(items);
      sources = List.copyOf(sources);
      groupBy = List.copyOf(groupBy);
    }

    /** All the columns of a relation. */
    public static Block over(Relation relation, boolean distinct, Page page) {
      return new Block(
          distinct,
          List.of(new Star("")),
          List.of(new Source(relation, "", false, null, List.of())),
          null,
          List.of(),
          null,
          page);
    }
  }

  /** {@code UNION ALL} */
  record Union(Relation first, Relation second) implements Relation {}

  /** {@code WITH name AS (definition) body} */
  record With(String name, Relation definition, Relation body) implements Relation {}

  /** A relation whose columns have other names. */
  record Renamed(Relation relation, List<String> columns) implements Relation {
    public Renamed {
      columns = List.copyOf(columns);
    }
  }

  /**
   * An item of {@code FROM}. All but the first are joined, {@code on} a condition or {@code using}
   * columns.
   */
  record Source(
      Relation relation, String alias, boolean leftJoin, @Nullable Term on, List<String> using) {
    public Source {
      using = List.copyOf(using);
    }
  }

  /** An item of the select list. */
  sealed interface Item {}

  record Output(Term term, String name) implements Item {}

  /** {@code alias.*}, or without an alias {@code *}. */
  record Star(String alias) implements Item {}

  /** {@code ORDER BY}, {@code OFFSET} and {@code LIMIT}. */
  record Page(List<Term.Order> order, long offset, long limit) {
    public static final Page ALL = new Page(List.of(), 0, Long.MAX_VALUE);

    public Page {
      order = List.copyOf(order);
    }
  }
}
