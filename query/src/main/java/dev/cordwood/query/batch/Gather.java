package dev.cordwood.query.batch;

import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.Arrays;

/** Makes a column of chosen rows of another, keeping its shape where that saves later work. */
public final class Gather {
  private Gather() {}

  /** The first {@code count} of {@code rows}, sharing text with {@code column}. */
  public static Column view(Column column, int[] rows, int count) {
    return switch (column) {
      case ConstantColumn constant -> new ConstantColumn(constant.value(), count);
      case NumberColumn numbers -> numbers(numbers, rows, count);
      case FloatColumn floats -> {
        double[] values = new double[count];
        Arrays.setAll(values, i -> floats.values()[rows[i]]);
        yield new FloatColumn(values, count);
      }
      case DictionaryColumn(char[] codes, Column entries, _) -> {
        char[] chosen = new char[count];
        for (int i = 0; i < count; i++) {
          chosen[i] = codes[rows[i]];
        }
        yield new DictionaryColumn(chosen, entries, count);
      }
      case TextColumn _, TemplateColumn _ -> {
        char[] codes = new char[count];
        for (int i = 0; i < count; i++) {
          codes[i] = (char) rows[i];
        }
        yield new DictionaryColumn(codes, column, count);
      }
    };
  }

  /** The same values in a column that keeps nothing else alive and shares no reusable buffer. */
  public static Column copy(Column column, int[] rows, int count) {
    return switch (column) {
      case ConstantColumn _, NumberColumn _, FloatColumn _ -> view(column, rows, count);
      case DictionaryColumn dictionary -> copyEntriesInUse(dictionary, rows, count);
      case TextColumn _, TemplateColumn _ -> {
        TextColumnBuilder text = new TextColumnBuilder();
        for (int i = 0; i < count; i++) {
          text.add(column, rows[i]);
        }
        yield text.build().trimmedCopy();
      }
    };
  }

  private static Column copyEntriesInUse(DictionaryColumn dictionary, int[] rows, int count) {
    int[] newCodePlusOne = new int[dictionary.entries().size()];
    int[] inUse = new int[Math.min(count, newCodePlusOne.length)];
    int used = 0;
    char[] codes = new char[count];
    for (int i = 0; i < count; i++) {
      int code = dictionary.codes()[rows[i]];
      if (newCodePlusOne[code] == 0) {
        inUse[used] = code;
        newCodePlusOne[code] = ++used;
      }
      codes[i] = (char) (newCodePlusOne[code] - 1);
    }
    return new DictionaryColumn(codes, copy(dictionary.entries(), inUse, used), count);
  }

  private static Column numbers(NumberColumn column, int[] rows, int count) {
    long[] values = new long[count];
    for (int i = 0; i < count; i++) {
      values[i] = column.values()[rows[i]];
    }
    byte[] formats = column.formats();
    byte[] chosen = null;
    if (formats != null) {
      chosen = new byte[count];
      for (int i = 0; i < count; i++) {
        chosen[i] = formats[rows[i]];
      }
    }
    return new NumberColumn(
        column.kind(), values, column.scale(), chosen, column.commonFormat(), count);
  }
}
