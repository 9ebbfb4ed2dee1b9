package dev.cordwood.query.sql.parse;

import static java.util.Objects.requireNonNullElse;

import dev.cordwood.query.sql.tree.SqlException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import net.sf.jsqlparser.parser.Node;
import net.sf.jsqlparser.parser.Token;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;

/** Identifiers, and the check that a node holds nothing unknown. */
final class Names {
  private Names() {}

  static String column(String written) {
    String name = unquoted(written);
    if (name.isEmpty() || name.endsWith("*")) {
      throw SqlException.unsupported("a name that is empty or ends in *");
    }
    return name;
  }

  /** A name in a list of columns, which has no source before it. */
  static String column(Column column) {
    return String.join(".", parts(column));
  }

  static List<String> parts(Column column) {
    requireOnly(column, column.getFullyQualifiedName());
    List<String> written = new ArrayList<>();
    Node node = column.getASTNode();
    if (node != null && column.toString().matches("(?s).*[\"`].*")) {
      // JSqlParser splits a quoted name at its dots, and then forgets what stood before it.
      for (Token token = node.jjtGetFirstToken();
          !Objects.equals(token, node.jjtGetLastToken().next);
          token = token.next) {
        written.add(token.image);
      }
      written.removeIf("."::equals);
    } else {
      if (column.getTable() != null) {
        written.addAll(column.getTable().getNameParts().reversed());
      }
      written.add(column.getColumnName());
    }
    return written.stream().map(part -> column(requireNonNullElse(part, ""))).toList();
  }

  static String table(String written) {
    return column(written).toLowerCase(Locale.ROOT);
  }

  static String table(Table table) {
    if (table.getNameParts().size() > 1) {
      throw SqlException.unsupported("the schema in " + table.getFullyQualifiedName());
    }
    return table(table.getName());
  }

  private static String unquoted(String written) {
    String quote = written.isEmpty() ? "" : written.substring(0, 1);
    boolean quoted = written.length() > 1 && "\"`'".contains(quote) && written.endsWith(quote);
    return quoted
        ? written.substring(1, written.length() - 1).replace(quote + quote, quote)
        : written;
  }

  /**
   * JSqlParser knows the clauses of many dialects. A node that prints otherwise than its known
   * parts has one of those, and ignoring it would give a wrong answer.
   */
  static void requireOnly(Object node, Object knownParts) {
    List<String> all = List.of(node.toString().strip().split(" +", -1));
    List<String> known = List.of(knownParts.toString().strip().split(" +", -1));
    int from = 0;
    while (from < all.size()
        && from < known.size()
        && all.get(from).equalsIgnoreCase(known.get(from))) {
      from++;
    }
    if (from == all.size() && from == known.size()) {
      return;
    }
    int to = all.size();
    for (int own = known.size();
        to > from + 1 && own > from && all.get(to - 1).equals(known.get(own - 1));
        own--) {
      to--;
    }
    throw SqlException.unsupported(from < to ? String.join(" ", all.subList(from, to)) : node);
  }
}
