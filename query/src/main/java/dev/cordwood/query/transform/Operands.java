package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import java.util.Arrays;

/** Reads a column's values as the operands of {@code math}. What is no number is NaN. */
final class Operands {
  private Operands() {}

  /** The values of the first {@code count} of {@code rows}, in a new array. */
  static double[] read(Column column, int[] rows, int count) {
    double[] values = new double[count];
    switch (column) {
      case FloatColumn floats -> {
        for (int i = 0; i < count; i++) {
          values[i] = floats.values()[rows[i]];
        }
      }
      case NumberColumn numbers -> readNumbers(numbers, rows, values);
      case ConstantColumn _ ->
          Arrays.fill(values, parse(column, 0, new Slice(), new NumberReader()));
      case DictionaryColumn(char[] codes, Column entries, _) when entries.size() <= count -> {
        double[] byCode = read(entries, Batch.everyRow(), entries.size());
        for (int i = 0; i < count; i++) {
          values[i] = byCode[codes[rows[i]]];
        }
      }
      case DictionaryColumn(char[] codes, Column entries, _) -> {
        int[] chosen = new int[count];
        Arrays.setAll(chosen, i -> codes[rows[i]]);
        return read(entries, chosen, count);
      }
      case TextColumn _, TemplateColumn _ -> {
        Slice text = new Slice();
        NumberReader reader = new NumberReader();
        for (int i = 0; i < count; i++) {
          values[i] = parse(column, rows[i], text, reader);
        }
      }
    }
    return values;
  }

  private static void readNumbers(NumberColumn column, int[] rows, double[] values) {
    double unit = (double) Digits.powerOfTen(column.scale());
    Slice text = new Slice();
    NumberReader reader = new NumberReader();
    for (int i = 0; i < values.length; i++) {
      long units = column.values()[rows[i]];
      if (column.isEmpty(rows[i])) {
        values[i] = Double.NaN;
      } else if (column.scale() == 0) {
        values[i] = (double) units;
      } else if (Math.abs((double) units) < 0x1p53) {
        // Both are exact, so the quotient is the double nearest to the decimal.
        values[i] = (double) units / unit;
      } else {
        values[i] = parse(column, rows[i], text, reader);
      }
    }
  }

  private static double parse(Column column, int row, Slice text, NumberReader reader) {
    column.read(row, text);
    return reader.readOperand(text) ? reader.toDouble() : Double.NaN;
  }
}
