package dev.cordwood.server.cli;

import java.util.ArrayList;
import java.util.List;

/** Splits the value of an array flag at the commas that are outside quotes and brackets. */
final class ArrayItems {
  private ArrayItems() {}

  static List<String> split(String value) {
    List<String> items = new ArrayList<>();
    int from = 0;
    int depth = 0;
    char quote = 0;
    boolean escaped = false;
    for (int at = 0; at < value.length(); at++) {
      char next = value.charAt(at);
      if (quote != 0) {
        quote = (next == quote && !escaped) ? 0 : quote;
        escaped = next == '\\' && !escaped;
      } else if (next == '"' || next == '\'') {
        quote = next;
      } else if ("[{(".indexOf(next) >= 0) {
        depth++;
      } else if ("]})".indexOf(next) >= 0) {
        depth = Math.max(0, depth - 1);
      } else if (next == ',' && depth == 0) {
        items.add(unquote(value.substring(from, at)));
        from = at + 1;
      }
    }
    items.add(unquote(value.substring(from)));
    return items;
  }

  private static String unquote(String item) {
    char quote = item.length() < 2 ? 0 : item.charAt(0);
    if ((quote != '"' && quote != '\'') || item.charAt(item.length() - 1) != quote) {
      return item;
    }
    return item.substring(1, item.length() - 1).replaceAll("\\\\([\\\\" + quote + "])", "$1");
  }
}
