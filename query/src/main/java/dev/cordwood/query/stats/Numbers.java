package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.value.Decimals;
import dev.cordwood.query.value.NumberReader;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import java.util.Arrays;

/** Reads the selected rows of a column as doubles, NaN where there is no number. For one thread. */
public final class Numbers {
  private final NumberReader reader = new NumberReader();
  private final Slice value = new Slice();
  private double[] numbers = new double[0];

  /** The numbers by their rows' places in the selection, until the next call. */
  public double[] of(Batch batch, Column column) {
    int count = batch.count();
    int[] rows = batch.rows();
    if (numbers.length < count) {
      numbers = new double[count];
    }
    switch (column) {
      case ConstantColumn _ -> Arrays.fill(numbers, 0, count, read(column, 0));
      case DictionaryColumn(char[] codes, Column entries, _) when entries.size() < count -> {
        double[] byCode = new double[entries.size()];
        Arrays.setAll(byCode, code -> read(entries, code));
        for (int i = 0; i < count; i++) {
          numbers[i] = byCode[codes[rows[i]]];
        }
      }
      case NumberColumn decimals when decimals.kind() == NumberColumn.Kind.DECIMAL ->
          readDecimals(decimals, rows, count);
      default -> {
        for (int i = 0; i < count; i++) {
          numbers[i] = read(column, rows[i]);
        }
      }
    }
    return numbers;
  }

  private void readDecimals(NumberColumn column, int[] rows, int count) {
    long[] units = column.values();
    int scale = column.scale();
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      boolean plain = !column.isEmpty(row) && Decimals.isExact(units[row], scale);
      numbers[i] = plain ? Decimals.toDouble(units[row], scale) : read(column, row);
    }
  }

  public double read(Column column, int row) {
    if (column instanceof NumberColumn decimals) {
      if (decimals.isEmpty(row) || decimals.kind() != NumberColumn.Kind.DECIMAL) {
        return Double.NaN;
      }
      if (Decimals.isExact(decimals.values()[row], decimals.scale())) {
        return Decimals.toDouble(decimals.values()[row], decimals.scale());
      }
    } else if (column instanceof FloatColumn floats) {
      return floats.values()[row];
    }
    column.read(row, value);
    return reader.readNumber(value) ? reader.toDouble() : Double.NaN;
  }
}
