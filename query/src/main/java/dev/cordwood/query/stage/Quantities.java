package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.gotext.ByteSizes;
import dev.cordwood.query.gotext.GoDurations;
import dev.cordwood.query.gotext.GoNumbers;
import dev.cordwood.query.gotext.PrometheusDurations;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Distinct;
import dev.cordwood.query.tree.LabelTest;
import dev.cordwood.query.tree.Stage;
import dev.cordwood.query.value.Decimals;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import org.jspecify.annotations.Nullable;

/** A label's values in the selected rows as numbers, seconds or bytes. */
public final class Quantities {
  private final double[] values;
  private final boolean[] unreadable;
  private boolean hasUnreadable;

  private Quantities(int size) {
    values = new double[size];
    unreadable = new boolean[size];
  }

  /** The same in a query, where a duration may also have days, weeks and years. */
  public static @Nullable Double parseBound(String text, LabelTest.Unit unit) {
    Long nanos = unit == LabelTest.Unit.DURATION ? PrometheusDurations.parse(text) : null;
    return nanos == null ? parse(text, unit) : Double.valueOf(nanos / 1e9);
  }

  /** The quantity, or null if the text is none of that kind. */
  private static @Nullable Double parse(String text, LabelTest.Unit unit) {
    return switch (unit) {
      case NUMBER -> GoNumbers.parseFloat(text);
      case BYTES -> ByteSizes.parse(text);
      case DURATION -> {
        Long nanos = GoDurations.parse(text);
        yield nanos == null ? null : nanos / 1e9;
      }
    };
  }

  static String complaint(String label, LabelTest.Unit unit) {
    return "the label "
        + label
        + " is not "
        + switch (unit) {
          case NUMBER -> "a number";
          case DURATION -> "a duration";
          case BYTES -> "a size in bytes";
        };
  }

  static Quantities of(Batch batch, Column column, LabelTest.Unit unit) {
    Quantities found = new Quantities(batch.size());
    Distinct distinct = Distinct.of(batch, column);
    int[] firstRows = new int[distinct.size()];
    Slice text = new Slice();
    for (int i = 0; i < distinct.count(); i++) {
      int row = distinct.rows()[i];
      firstRows[distinct.places()[i]] = row;
      found.read(column, row, unit, text);
    }
    for (int i = 0; distinct.count() < batch.count() && i < batch.count(); i++) {
      int row = batch.rows()[i];
      int first = firstRows[distinct.placeOf(row)];
      found.values[row] = found.values[first];
      found.unreadable[row] = found.unreadable[first];
    }
    return found;
  }

  private void read(Column column, int row, LabelTest.Unit unit, Slice text) {
    if (column.isEmpty(row)) {
      unreadable[row] = true;
    } else if (unit == LabelTest.Unit.NUMBER
        && column instanceof NumberColumn numbers
        && numbers.kind() == NumberColumn.Kind.DECIMAL
        && Decimals.isExact(numbers.values()[row], numbers.scale())) {
      values[row] = Decimals.toDouble(numbers.values()[row], numbers.scale());
    } else {
      column.read(row, text);
      Double value = parse(text.toString(), unit);
      unreadable[row] = value == null;
      values[row] = value == null ? 0 : value;
    }
    hasUnreadable |= unreadable[row];
  }

  double value(int row) {
    return values[row];
  }

  /** An empty value is unreadable too. */
  boolean isUnreadable(int row) {
    return unreadable[row];
  }

  boolean hasUnreadable() {
    return hasUnreadable;
  }

  static Batch unwrap(Stage.Unwrap unwrap, Batch batch, Allowance allowance) {
    Column label = RowLabels.read(batch, unwrap.label(), allowance);
    Batch present = RowLabels.where(batch, row -> !label.isEmpty(row));
    if (present.count() == 0) {
      return present;
    }
    Quantities found = of(present, label, unwrap.unit());
    Batch sampled =
        present
            .with(
                LabelColumns.SAMPLE, allowance.keep(new FloatColumn(found.values, present.size())))
            .withLazy(
                LabelColumns.NOT_A_NUMBER,
                () ->
                    RowLabels.marking(
                        RowLabels.where(present, row -> Double.isNaN(found.values[row]))));
    return found.hasUnreadable
        ? RowLabels.fail(
            sampled,
            RowLabels.where(present, found::isUnreadable),
            "SampleExtractionErr",
            complaint(unwrap.label(), unwrap.unit()),
            allowance)
        : sampled;
  }
}
