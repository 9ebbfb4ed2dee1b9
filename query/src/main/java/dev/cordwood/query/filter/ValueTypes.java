package dev.cordwood.query.filter;

import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.Ipv4;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.Rfc3339;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import java.util.regex.Pattern;

/** The names that {@code value_type} and {@code block_stats} have for the ways to keep values. */
public final class ValueTypes {
  /** In LogsQL, "dict" means a handful of values; a larger dictionary goes by their type. */
  private static final int MOST_DICT_ENTRIES = 8;

  static final String STRING = "string";

  private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9]\\d{0,19})(\\.\\d+)?");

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
    return bounds == null ? STRING : of(bounds);
  }

  static String of(Column column) {
    return switch (column) {
      case ConstantColumn _ -> "const";
      case DictionaryColumn(_, Column entries, _) ->
          entries.size() <= MOST_DICT_ENTRIES ? "dict" : of(entries);
      case TextColumn _, TemplateColumn _ -> ofText(column);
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

  /** Numbers are still text before a flush, and where one is too large for a number column. */
  private static String ofText(Column column) {
    Slice value = new Slice();
    boolean addresses = true;
    boolean times = true;
    boolean decimals = true;
    int scale = 0;
    double min = 0;
    double max = 0;
    for (int row = 0; row < column.size() && (addresses || times || decimals); row++) {
      column.read(row, value);
      if (value.isEmpty()) {
        continue;
      }
      addresses &= Ipv4.parse(value.bytes(), value.from(), value.to()) >= 0;
      times &= Rfc3339.parse(value.bytes(), value.from(), value.to()) != Rfc3339.INVALID;
      String text = value.toString();
      decimals &= DECIMAL.matcher(text).matches();
      if (decimals) {
        scale |= text.contains(".") ? 1 : 0;
        min = Math.min(min, Double.parseDouble(text));
        max = Math.max(max, Double.parseDouble(text));
      }
    }
    if (!addresses && !times && !decimals) {
      return STRING;
    }
    NumberColumn.Kind kind =
        decimals
            ? NumberColumn.Kind.DECIMAL
            : times ? NumberColumn.Kind.TIME : NumberColumn.Kind.IPV4;
    return of(new ColumnSummary.Bounds(kind, scale, (long) min, (long) max));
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
