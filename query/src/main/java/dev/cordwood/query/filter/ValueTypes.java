package dev.cordwood.query.filter;

import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;

/** The names that {@code value_type} and {@code block_stats} have for the ways to keep values. */
public final class ValueTypes {
  /** In LogsQL, "dict" means a handful of values; a larger dictionary goes by their type. */
  private static final int MOST_DICT_ENTRIES = 8;

  private ValueTypes() {}

  public static String of(ColumnSummary summary) {
    if (summary.encoding() == ColumnSummary.Encoding.CONSTANT) {
      return "const";
    }
    if (summary.encoding() == ColumnSummary.Encoding.DICTIONARY
        && summary.dictionaryEntries() <= MOST_DICT_ENTRIES) {
      return "dict";
    }
    ColumnSummary.Bounds bounds = summary.bounds();
    return bounds == null ? "string" : of(bounds);
  }

  static String of(Column column) {
    return switch (column) {
      case ConstantColumn _ -> "const";
      case DictionaryColumn(_, Column entries, _) ->
          entries.size() <= MOST_DICT_ENTRIES ? "dict" : of(entries);
      case TextColumn _, TemplateColumn _ -> "string";
      case FloatColumn _ -> "float64";
      case NumberColumn numbers -> {
        long min = Long.MAX_VALUE;
        long max = Long.MIN_VALUE;
        for (int row = 0; row < numbers.size(); row++) {
          if (!numbers.isEmpty(row)) {
            min = Math.min(min, numbers.values()[row]);
            max = Math.max(max, numbers.values()[row]);
          }
        }
        yield of(new ColumnSummary.Bounds(numbers.kind(), numbers.scale(), min, max));
      }
    };
  }

  private static String of(ColumnSummary.Bounds bounds) {
    return switch (bounds.kind()) {
      case IPV4 -> "ipv4";
      case TIME -> "iso8601";
      case DECIMAL -> {
        if (bounds.scale() > 0) {
          yield "float64";
        }
        int bits = Byte.SIZE;
        while (bits < Long.SIZE && bounds.max() >> bits != 0) {
          bits *= 2;
        }
        yield bounds.min() < 0 ? "int64" : "uint" + bits;
      }
    };
  }
}
