package dev.cordwood.query.stats;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.tree.FieldPattern;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.FloatColumn;
import java.util.Arrays;
import java.util.List;

/** {@code count}, {@code count_empty} and {@code rate}. */
final class Count extends Tally {
  private final List<FieldPattern> fields;
  private final boolean empties;
  private final boolean everyRow;
  private final double seconds;

  Count(List<FieldPattern> fields, boolean empties, double seconds) {
    this.fields = fields;
    this.empties = empties;
    this.everyRow = !empties && fields.contains(FieldPattern.ALL);
    this.seconds = seconds;
  }

  @Override
  public boolean onlyCountsRows() {
    return everyRow;
  }

  @Override
  public void addRows(int group, int count) {
    totals[group] += count;
  }

  @Override
  public boolean addToOne(Batch batch, int group) {
    int present = everyRow ? batch.count() : -1;
    if (fields.size() == 1 && !fields.getFirst().prefix()) {
      present = batch.countPresent(fields.getFirst().name());
    }
    if (present >= 0) {
      totals[group] += empties ? batch.count() - present : present;
    }
    return present >= 0;
  }

  @Override
  public void add(Batch batch, int[] groups) {
    int count = batch.count();
    if (everyRow) {
      for (int i = 0; i < count; i++) {
        totals[groups[i]]++;
      }
      return;
    }
    boolean[] present = new boolean[count];
    for (Column column : batch.columns(fields)) {
      for (int i = 0; i < count; i++) {
        present[i] |= !column.isEmpty(batch.rows()[i]);
      }
    }
    for (int i = 0; i < count; i++) {
      totals[groups[i]] += present[i] != empties ? 1 : 0;
    }
  }

  @Override
  public Column results(int from, int to) {
    if (seconds == 0) {
      return super.results(from, to);
    }
    double[] rates = new double[to - from];
    Arrays.setAll(rates, i -> totals[from + i] / seconds);
    return new FloatColumn(rates, rates.length);
  }
}
