package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows for which a function of some columns has to be computed: one for constants, one for each
 * combination of dictionary entries in use, and otherwise every selected row. The result for {@code
 * rows[i]} belongs at {@code places[i]} of a column of {@code size}, which {@link #spread} turns
 * into a column of the batch.
 *
 * @param codes each selected row's place, or null if a place is a row
 */
public record Distinct(
    int[] rows, int[] places, int count, int size, char @Nullable [] codes, int batchSize) {
  public static Distinct of(Batch batch, Column input) {
    return of(batch, List.of(input));
  }

  public static Distinct of(Batch batch, List<Column> inputs) {
    // Clearing a table of this size costs less than a pass over the rows.
    long most = 1024 + 8L * batch.count();
    long combinations = 1;
    List<DictionaryColumn> dictionaries = new ArrayList<>();
    for (Column input : inputs) {
      if (input instanceof DictionaryColumn dictionary) {
        dictionaries.add(dictionary);
        combinations *= dictionary.entries().size();
      }
      if (combinations > most
          || !(input instanceof DictionaryColumn || input instanceof ConstantColumn)) {
        return everyRow(batch);
      }
    }
    return dictionaries.isEmpty()
        ? new Distinct(batch.rows(), Batch.everyRow(), 1, 1, null, batch.size())
        : combinations(batch, dictionaries, (int) combinations);
  }

  public static Distinct everyRow(Batch batch) {
    return new Distinct(
        batch.rows(), batch.rows(), batch.count(), batch.size(), null, batch.size());
  }

  private static Distinct combinations(
      Batch batch, List<DictionaryColumn> dictionaries, int combinations) {
    int[] rows = batch.rows();
    int[] keys = new int[batch.count()];
    for (DictionaryColumn dictionary : dictionaries) {
      int entries = dictionary.entries().size();
      char[] codes = dictionary.codes();
      for (int i = 0; i < keys.length; i++) {
        keys[i] = keys[i] * entries + codes[rows[i]];
      }
    }
    char[] placePlusOne = new char[combinations];
    int[] firstRows = new int[Math.min(combinations, keys.length)];
    char[] codes = new char[batch.size()];
    int count = 0;
    for (int i = 0; i < keys.length; i++) {
      if (placePlusOne[keys[i]] == 0) {
        firstRows[count++] = rows[i];
        placePlusOne[keys[i]] = (char) count;
      }
      codes[rows[i]] = (char) (placePlusOne[keys[i]] - 1);
    }
    return new Distinct(firstRows, Batch.everyRow(), count, count, codes, batch.size());
  }

  /** Where the result for a selected row is. */
  public int placeOf(int row) {
    return size == 1 ? 0 : codes == null ? row : codes[row];
  }

  public Column spread(Column results) {
    if (size == 1) {
      Slice value = new Slice();
      results.read(0, value);
      return new ConstantColumn(value.toArray(), batchSize);
    }
    return codes == null ? results : new DictionaryColumn(codes, results, batchSize);
  }
}
