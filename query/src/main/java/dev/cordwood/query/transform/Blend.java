package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.Overwrite;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import java.util.List;
import java.util.function.Supplier;

/** Settles, row by row, between the value that a field has and a new one. */
public final class Blend {
  private Blend() {}

  /**
   * The field's values after a pipe.
   *
   * @param offered those of the batch's rows for which {@code fresh} has a value, even an empty one
   */
  public static Column of(
      Batch batch,
      String field,
      Batch offered,
      Supplier<Column> fresh,
      Overwrite overwrite,
      Allowance allowance) {
    if (offered.count() == batch.count()
        && (overwrite == Overwrite.ALWAYS || isAbsent(batch.column(field)))) {
      return fresh.get();
    }
    Column old = batch.column(field);
    Column computed = fresh.get();
    boolean[] replaced = new boolean[batch.size()];
    int count = 0;
    for (int i = 0; i < offered.count(); i++) {
      int row = offered.rows()[i];
      replaced[row] =
          switch (overwrite) {
            case ALWAYS -> true;
            case KEEP_ORIGINAL_FIELDS -> old.isEmpty(row);
            case SKIP_EMPTY_RESULTS -> !computed.isEmpty(row);
          };
      count += replaced[row] ? 1 : 0;
    }
    if (count == 0 || count == batch.count()) {
      return count == 0 ? old : computed;
    }
    char[] sides = new char[batch.size()];
    for (int row = 0; row < sides.length; row++) {
      sides[row] = (char) (replaced[row] ? 1 : 0);
    }
    // As one more input, the choice lets two dictionaries blend into a dictionary.
    Column choice = new DictionaryColumn(sides, ConstantColumn.empty(2), sides.length);
    return Compute.text(
        batch,
        List.of(choice, old, computed),
        allowance,
        (row, out) -> (replaced[row] ? computed : old).appendTo(row, out));
  }

  static boolean isAbsent(Column column) {
    return column instanceof ConstantColumn constant && constant.value().length == 0;
  }
}
