package dev.cordwood.server.select.series;

import java.util.Comparator;
import java.util.List;

/** Lists of names and values that tell series apart. */
final class Labels {
  static final Comparator<List<String>> ORDER =
      (a, b) -> {
        for (int i = 0; i < Math.min(a.size(), b.size()); i++) {
          int order = a.get(i).compareTo(b.get(i));
          if (order != 0) {
            return order;
          }
        }
        return Integer.compare(a.size(), b.size());
      };

  private Labels() {}
}
