package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link FieldFinder} finds in the selected rows of a column. It looks once at each entry of
 * a dictionary, and where it can, once at each template.
 */
public final class Findings {
  /** What a field costs before it has a value, in cells of four bytes. */
  private static final int CELLS_PER_FIELD = 128;

  private static final int BYTES_PER_VALUE = 8;

  private final Batch batch;
  private final Column source;
  private final Distinct distinct;
  private final Allowance allowance;
  private final List<@Nullable SparseText> values = new ArrayList<>();
  private final @Nullable TemplateParts parts;
  private int place;
  private long bytes;

  public Findings(Batch batch, Column source, Allowance allowance) {
    this.batch = batch;
    this.source = source;
    this.allowance = allowance;
    this.distinct = Distinct.of(batch, source);
    this.parts = source instanceof TemplateColumn column ? new TemplateParts(column) : null;
  }

  /** The fields of a pipe that knows their names, all found at once when the first is read. */
  static Rewrite rewrite(String from, List<String> names, FieldFinder finder, Allowance allowance) {
    return batch -> {
      Supplier<Findings> once =
          Once.of(
              () -> {
                Findings findings = new Findings(batch, batch.column(from), allowance);
                findings.search(finder, Long.MAX_VALUE);
                return findings;
              });
      Map<String, Supplier<Column>> columns = new LinkedHashMap<>();
      for (int i = 0; i < names.size(); i++) {
        int field = i;
        columns.put(names.get(field), () -> once.get().column(field));
      }
      return columns;
    };
  }

  /** Gives up and returns false once the fields' columns would have more than so many cells. */
  public boolean search(FieldFinder finder, long mostCells) {
    long mostFields = mostCells / (batch.size() + CELLS_PER_FIELD);
    FieldFinder.Sink sink = this::found;
    Slice text = new Slice();
    for (int i = 0; i < distinct.count(); i++) {
      int row = distinct.rows()[i];
      if (parts == null || !parts.covers(row, finder)) {
        place = distinct.places()[i];
        source.read(row, text);
        finder.find(text, sink);
      }
      if (values.size() > mostFields || (parts != null && parts.fields() > mostFields)) {
        return false;
      }
    }
    allowance.keep(2 * bytes);
    return true;
  }

  private void found(int field, byte[] text, int from, int to) {
    while (values.size() <= field) {
      values.add(null);
    }
    SparseText known = values.get(field);
    if (known == null) {
      known = new SparseText(4);
      values.set(field, known);
      bytes += Integer.BYTES * CELLS_PER_FIELD;
    }
    known.set(place, text, from, to);
    bytes += BYTES_PER_VALUE + (to - from);
    allowance.growing(bytes);
  }

  /** The field's values, which are empty in the selected rows where it was not found. */
  public Column column(int field) {
    SparseText found = field < values.size() ? values.get(field) : null;
    TextColumn text = found == null ? null : found.build(distinct.size());
    allowance.keep((long) Integer.BYTES * distinct.size());
    if (parts != null && parts.has(field)) {
      return parts.column(field, batch, text, allowance);
    }
    return text == null ? ConstantColumn.empty(batch.size()) : distinct.spread(text);
  }

  /** The rows in which the field was found, if only with an empty value. */
  public Batch rowsWith(int field) {
    SparseText found = field < values.size() ? values.get(field) : null;
    boolean[] given = found == null ? new boolean[distinct.size()] : found.given(distinct.size());
    int[] rows = new int[batch.count()];
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      int row = batch.rows()[i];
      rows[count] = row;
      count += (given[distinct.placeOf(row)] || (parts != null && parts.has(field, row))) ? 1 : 0;
    }
    return batch.select(rows, count);
  }
}
