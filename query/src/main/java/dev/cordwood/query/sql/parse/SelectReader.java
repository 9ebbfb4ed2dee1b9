package dev.cordwood.query.sql.parse;

import dev.cordwood.query.sql.tree.Relation;
import dev.cordwood.query.sql.tree.SqlException;
import dev.cordwood.query.sql.tree.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.expression.AllValue;
import net.sf.jsqlparser.expression.Expression;
import net.sf.jsqlparser.expression.LongValue;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.AllColumns;
import net.sf.jsqlparser.statement.select.AllTableColumns;
import net.sf.jsqlparser.statement.select.Distinct;
import net.sf.jsqlparser.statement.select.Fetch;
import net.sf.jsqlparser.statement.select.FromItem;
import net.sf.jsqlparser.statement.select.GroupByElement;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.Limit;
import net.sf.jsqlparser.statement.select.OrderByElement;
import net.sf.jsqlparser.statement.select.ParenthesedSelect;
import net.sf.jsqlparser.statement.select.PlainSelect;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.select.SelectItem;
import net.sf.jsqlparser.statement.select.SetOperationList;
import net.sf.jsqlparser.statement.select.WithItem;
import org.jspecify.annotations.Nullable;

/** Queries and their clauses. */
final class SelectReader {
  private SelectReader() {}

  static Relation relation(Select select) {
    Relation relation =
        switch (select) {
          case PlainSelect plain -> block(plain);
          case SetOperationList list -> paged(union(list), select);
          case ParenthesedSelect inner when inner.getClass() == ParenthesedSelect.class -> {
            requireOnly(
                inner,
                new ParenthesedSelect().withSelect(inner.getSelect()).withAlias(inner.getAlias()));
            yield paged(relation(inner.getSelect()), select);
          }
          default -> throw SqlException.unsupported(select);
        };
    for (WithItem<?> item : orNone(select.getWithItemsList()).reversed()) {
      if (item.isRecursive()
          || !(item.getParenthesedStatement() instanceof ParenthesedSelect definition)) {
        throw SqlException.unsupported(item.isRecursive() ? "WITH RECURSIVE" : "WITH " + item);
      }
      List<String> columns =
          orNone(item.getWithItemList()).stream()
              .map(
                  each ->
                      each.getExpression() instanceof Column column
                          ? Names.column(column)
                          : Names.column(each.toString()))
              .toList();
      relation =
          new Relation.With(
              Names.table(item.getAliasName()), renamed(relation(definition), columns), relation);
    }
    return relation;
  }

  static <T> List<T> orNone(@Nullable List<T> list) {
    return list == null ? List.of() : list;
  }

  private static void requireOnly(Select select, Select known) {
    known.setWithItemsList(select.getWithItemsList());
    known.setOrderByElements(select.getOrderByElements());
    known.setLimit(select.getLimit());
    known.setOffset(select.getOffset());
    known.setFetch(select.getFetch());
    Names.requireOnly(select, known);
  }

  private static Relation renamed(Relation relation, List<String> columns) {
    return columns.isEmpty() ? relation : new Relation.Renamed(relation, columns);
  }

  private static Relation paged(Relation relation, Select select) {
    Relation.Page page = page(select);
    return page.equals(Relation.Page.ALL) ? relation : Relation.Block.over(relation, false, page);
  }

  private static Relation union(SetOperationList list) {
    requireOnly(
        list,
        new SetOperationList().withSelects(list.getSelects()).withOperations(list.getOperations()));
    // Without ORDER BY, JSqlParser leaves the whole's paging with the last branch.
    if (list.getSelects().getLast() instanceof PlainSelect last
        && page(list).equals(Relation.Page.ALL)) {
      list.setOrderByElements(last.getOrderByElements());
      list.setLimit(last.getLimit());
      list.setOffset(last.getOffset());
      list.setFetch(last.getFetch());
      last.setOrderByElements(null);
      last.setLimit(null);
      last.setOffset(null);
      last.setFetch(null);
    }
    Relation all = relation(list.getSelects().getFirst());
    for (Select branch : list.getSelects()) {
      if (branch instanceof PlainSelect plain && !page(plain).equals(Relation.Page.ALL)) {
        throw new SqlException(
            "a branch of UNION with its own ORDER BY or LIMIT needs parentheses");
      }
    }
    for (int at = 1; at < list.getSelects().size(); at++) {
      String operation =
          list.getOperations().get(at - 1).toString().strip().toUpperCase(Locale.ROOT);
      if (!List.of("UNION", "UNION DISTINCT", "UNION ALL").contains(operation)) {
        throw SqlException.unsupported(operation);
      }
      all = new Relation.Union(all, relation(list.getSelects().get(at)));
      all = operation.endsWith("ALL") ? all : Relation.Block.over(all, true, Relation.Page.ALL);
    }
    return all;
  }

  private static Relation block(PlainSelect select) {
    PlainSelect known =
        new PlainSelect()
            .withSelectItems(select.getSelectItems())
            .withFromItem(select.getFromItem())
            .withJoins(select.getJoins())
            .withWhere(select.getWhere())
            .withHaving(select.getHaving())
            .withDistinct(select.getDistinct() == null ? null : new Distinct());
    List<Term> groupBy = List.of();
    if (select.getGroupBy() != null) {
      GroupByElement keys = new GroupByElement();
      keys.setGroupByExpressions(select.getGroupBy().getGroupByExpressionList());
      known.setGroupByElement(keys);
    }
    requireOnly(select, known);
    if (select.getGroupBy() != null) {
      groupBy = TermReader.terms(select.getGroupBy().getGroupByExpressionList());
      if (groupBy.isEmpty()) {
        throw SqlException.unsupported("GROUP BY ()");
      }
    }
    List<Relation.Source> sources = new ArrayList<>();
    if (select.getFromItem() != null) {
      sources.add(source(select.getFromItem(), false, null, List.of()));
    }
    orNone(select.getJoins()).forEach(join -> sources.add(joined(join)));
    return new Relation.Block(
        select.getDistinct() != null,
        select.getSelectItems().stream().map(SelectReader::item).toList(),
        sources,
        TermReader.optional(select.getWhere()),
        groupBy,
        TermReader.optional(select.getHaving()),
        page(select));
  }

  private static Relation.Item item(SelectItem<?> item) {
    if (item.getExpression() instanceof AllColumns all) {
      String alias =
          all instanceof AllTableColumns columns ? columns.getTable().getFullyQualifiedName() : "";
      Names.requireOnly(item, alias.isEmpty() ? "*" : alias + ".*");
      return new Relation.Star(alias.isEmpty() ? "" : Names.table(alias));
    }
    Term term = TermReader.term(item.getExpression());
    if (item.getAlias() != null && item.getAlias().getAliasColumns() != null) {
      throw SqlException.unsupported(item.getAlias());
    }
    // A column's own name is known once its qualifier has been looked up.
    String name =
        item.getAlias() != null
            ? Names.column(item.getAlias().getName())
            : term instanceof Term.Name ? "" : item.getExpression().toString();
    return new Relation.Output(term, name);
  }

  private static Relation.Source joined(Join join) {
    Join known =
        new Join()
            .withLeft(join.isLeft())
            .withInner(join.isInner())
            .withCross(join.isCross())
            .withSimple(join.isSimple())
            .withOuter(join.isOuter() && join.isLeft())
            .withUsingColumns(join.getUsingColumns())
            .setFromItem(join.getFromItem());
    join.getOnExpressions().stream().limit(1).forEach(known::addOnExpression);
    if (join.isRight() || join.isFull() || join.isNatural()) {
      throw SqlException.unsupported(
          (join.isRight() ? "RIGHT" : join.isFull() ? "FULL" : "NATURAL") + " JOIN");
    }
    Names.requireOnly(join, known);
    return source(
        join.getFromItem(),
        join.isLeft(),
        TermReader.optional(join.getOnExpressions().stream().findFirst().orElse(null)),
        orNone(join.getUsingColumns()).stream().map(Names::column).toList());
  }

  private static Relation.Source source(
      FromItem from, boolean left, @Nullable Term on, List<String> using) {
    Alias alias = from.getAlias();
    Relation relation =
        switch (from) {
          case Table table -> {
            Names.requireOnly(table, table.getFullyQualifiedName() + (alias == null ? "" : alias));
            yield new Relation.Named(Names.table(table));
          }
          case ParenthesedSelect select -> relation(select);
          default -> throw SqlException.unsupported("FROM " + from);
        };
    if (alias == null) {
      return new Relation.Source(
          relation, relation instanceof Relation.Named(String name) ? name : "", left, on, using);
    }
    List<String> columns =
        orNone(alias.getAliasColumns()).stream().map(each -> Names.column(each.name)).toList();
    return new Relation.Source(
        renamed(relation, columns), Names.table(alias.getName()), left, on, using);
  }

  static List<Term.Order> order(@Nullable List<OrderByElement> keys) {
    return orNone(keys).stream()
        .map(
            key -> {
              if (key.getWithFill() != null || key.isMysqlWithRollup()) {
                throw SqlException.unsupported(key);
              }
              boolean nullsFirst =
                  key.getNullOrdering() == null
                      ? key.isAsc()
                      : key.getNullOrdering() == OrderByElement.NullOrdering.NULLS_FIRST;
              return new Term.Order(TermReader.term(key.getExpression()), !key.isAsc(), nullsFirst);
            })
        .toList();
  }

  private static Relation.Page page(Select select) {
    long offset = select.getOffset() == null ? 0 : count(select.getOffset().getOffset(), "OFFSET");
    long limit = Long.MAX_VALUE;
    Limit clause = select.getLimit();
    if (clause != null) {
      if (clause.getByExpressions() != null) {
        throw SqlException.unsupported("LIMIT BY");
      }
      limit =
          clause.getRowCount() instanceof AllValue ? limit : count(clause.getRowCount(), "LIMIT");
      offset = clause.getOffset() == null ? offset : count(clause.getOffset(), "OFFSET");
    }
    Fetch fetch = select.getFetch();
    if (fetch != null) {
      if (!fetch.getFetchParameters().stream().allMatch(word -> word.matches("(?i)ROWS?|ONLY"))) {
        throw SqlException.unsupported(fetch);
      }
      limit = fetch.getExpression() == null ? 1 : count(fetch.getExpression(), "FETCH");
    }
    return new Relation.Page(order(select.getOrderByElements()), offset, limit);
  }

  private static long count(Expression count, String clause) {
    if (count instanceof LongValue number
        && number.getBigIntegerValue().bitLength() < Long.SIZE
        && number.getValue() >= 0) {
      return number.getValue();
    }
    throw new SqlException(clause + " takes a whole number that is not negative, not " + count);
  }
}
