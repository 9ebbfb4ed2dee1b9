package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.label.LabelNames;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Blend;
import dev.cordwood.query.transform.Once;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** Reads and changes the labels of a batch. What is set is computed only if it is read. */
final class RowLabels {
  private static final Column MARKS = new TextColumn(new byte[] {'1'}, new int[] {0, 0, 1}, 2);

  private RowLabels() {}

  /** A label's values, with the derived ones where it has any. */
  static Column read(Batch batch, String label, Allowance allowance) {
    String own = LabelColumns.value(label);
    return LabelNames.isDerived(label)
        ? Blend.of(
            batch,
            own,
            batch,
            () -> batch.column(LabelColumns.derived(label)),
            Overwrite.KEEP_ORIGINAL_FIELDS,
            allowance)
        : batch.column(own);
  }

  /** Whether each row has the label, if only with an empty value. */
  static IntPredicate has(Batch batch, String label, Allowance allowance) {
    Column values = read(batch, label, allowance);
    Column parsed = batch.column(LabelColumns.parsed(label));
    return row -> !values.isEmpty(row) || !parsed.isEmpty(row);
  }

  static Batch where(Batch batch, IntPredicate test) {
    int[] rows = new int[batch.count()];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      rows[count] = batch.rows()[i];
      count += test.test(rows[count]) ? 1 : 0;
    }
    return batch.select(rows, count);
  }

  /** A column that is empty but for the selected rows. */
  static Column marking(Batch chosen) {
    if (chosen.count() == 0) {
      return ConstantColumn.empty(chosen.size());
    }
    char[] codes = new char[chosen.size()];
    for (int i = 0; i < chosen.count(); i++) {
      codes[chosen.rows()[i]] = 1;
    }
    return new DictionaryColumn(codes, MARKS, codes.length);
  }

  /** Sets a label in the {@code chosen} rows of the batch. */
  static Batch set(
      Batch batch,
      String label,
      Supplier<Batch> chosen,
      Supplier<Column> values,
      Allowance allowance) {
    Supplier<Batch> rows = Once.of(chosen);
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    replace(batch, LabelColumns.value(label), rows, values, allowance, columns);
    replace(
        batch,
        LabelColumns.parsed(label),
        rows,
        () -> ConstantColumn.of("1", batch.size()),
        allowance,
        columns);
    return batch.withLazy(columns);
  }

  static Batch remove(Batch batch, String label, Supplier<Batch> chosen, Allowance allowance) {
    Supplier<Batch> rows = Once.of(chosen);
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    for (String column : LabelColumns.of(label)) {
      replace(batch, column, rows, () -> ConstantColumn.empty(batch.size()), allowance, columns);
    }

    return batch.withLazy(columns);
  }

  static Batch withLine(
      Batch batch, Supplier<Batch> chosen, Supplier<Column> lines, Allowance allowance) {
    Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
    replace(batch, Fields.MESSAGE, chosen, lines, allowance, columns);
    return batch.withLazy(columns);
  }

  /** Sets {@code __error__} and its details in the rows that have {@code failed}. */
  static Batch fail(
      Batch batch,
      Supplier<Batch> failed,
      String kind,
      Supplier<Column> details,
      Allowance allowance) {
    Supplier<Batch> rows = Once.of(failed);
    Batch marked =
        set(batch, LabelNames.ERROR, rows, () -> ConstantColumn.of(kind, batch.size()), allowance);
    return set(marked, LabelNames.ERROR_DETAILS, rows, details, allowance);
  }

  static Batch fail(Batch batch, Batch failed, String kind, String details, Allowance allowance) {
    return failed.count() == 0
        ? batch
        : fail(
            batch, () -> failed, kind, () -> ConstantColumn.of(details, batch.size()), allowance);
  }

  private static void replace(
      Batch batch,
      String column,
      Supplier<Batch> rows,
      Supplier<Column> values,
      Allowance allowance,
      Map<String, Supplier<Column>> into) {
    into.put(
        column,
        () ->
            rows.get().count() == 0
                ? batch.column(column)
                : Blend.of(batch, column, rows.get(), values, Overwrite.ALWAYS, allowance));
  }
}
