package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.column.Column;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** {@code drop_empty_fields}: drops the rows that have no value, and the fields that no row has. */
final class DropEmptyFields {
  private DropEmptyFields() {}

  static Batch apply(Batch batch) {
    Batch kept = withValues(batch);
    Map<String, Boolean> unused = new HashMap<>();
    return kept.without(
        name -> unused.computeIfAbsent(name, _ -> isUnused(kept, kept.column(name))));
  }

  private static Batch withValues(Batch batch) {
    int[] empty = Arrays.copyOf(batch.rows(), batch.count());
    int count = empty.length;
    for (String name : batch.fieldNames()) {
      Column column = batch.column(name);
      int left = 0;
      for (int i = 0; i < count; i++) {
        empty[left] = empty[i];
        left += column.isEmpty(empty[i]) ? 1 : 0;
      }
      count = left;
      if (count == 0) {
        return batch;
      }
    }
    int[] kept = new int[batch.count() - count];
    for (int i = 0, skipped = 0; i < batch.count(); i++) {
      if (skipped < count && empty[skipped] == batch.rows()[i]) {
        skipped++;
      } else {
        kept[i - skipped] = batch.rows()[i];
      }
    }
    return batch.select(kept, kept.length);
  }

  private static boolean isUnused(Batch batch, Column column) {
    for (int i = 0; i < batch.count(); i++) {
      if (!column.isEmpty(batch.rows()[i])) {
        return false;
      }
    }
    return true;
  }
}
