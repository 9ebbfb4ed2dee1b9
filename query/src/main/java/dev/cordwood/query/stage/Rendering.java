package dev.cordwood.query.stage;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.exec.Control;
import dev.cordwood.query.label.LabelColumns;
import dev.cordwood.query.template.Template;
import dev.cordwood.query.template.TemplateException;
import dev.cordwood.query.transform.Allowance;
import dev.cordwood.query.transform.Compute;
import dev.cordwood.query.transform.Distinct;
import dev.cordwood.query.value.Timestamps;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A template's text for the selected rows, rendered once for each distinct set of its inputs.
 *
 * @param failures the reason in each row where it failed
 */
record Rendering(Batch batch, Column results, Column failures) {
  static Rendering of(Template template, Batch batch, Control control, Allowance allowance) {
    Row data = new Row(template, batch, allowance);
    List<Column> inputs = new ArrayList<>(data.labels.values());
    if (template.readsLine()) {
      inputs.add(batch.column(Fields.MESSAGE));
    }
    Distinct distinct =
        template.readsTime() ? Distinct.everyRow(batch) : Distinct.of(batch, inputs);
    TextColumnBuilder failures = new TextColumnBuilder();
    TextColumn results =
        Compute.text(
            distinct,
            allowance,
            (row, out) -> {
              control.check();
              data.row = row;
              try {
                out.append(template.render(data));
              } catch (TemplateException e) {
                failures.padTo(distinct.placeOf(row));
                failures.add(String.valueOf(e.getMessage()));
                allowance.growing(failures.value().length());
              }
            });
    boolean failed = failures.size() > 0;
    failures.padTo(distinct.size());
    return new Rendering(
        batch,
        distinct.spread(results),
        failed
            ? distinct.spread(allowance.keep(failures.build()))
            : ConstantColumn.empty(batch.size()));
  }

  Batch succeeded() {
    return RowLabels.where(batch, failures::isEmpty);
  }

  Batch failed() {
    return RowLabels.where(batch, row -> !failures.isEmpty(row));
  }

  private static final class Row implements Template.Data {
    private final Batch batch;
    private final Map<String, Column> labels = new HashMap<>();
    private int row;

    Row(Template template, Batch batch, Allowance allowance) {
      this.batch = batch;
      Set<String> read = template.labelsRead();
      if (read != null) {
        read.forEach(label -> labels.put(label, RowLabels.read(batch, label, allowance)));
        return;
      }
      for (String column : batch.fieldNames()) {
        String label = LabelColumns.labelOf(column);
        if (label != null) {
          labels.put(label, batch.column(column));
        }
      }
    }

    @Override
    public String label(String name) {
      Column column = labels.get(name);
      return column == null ? "" : column.string(row);
    }

    @Override
    public SortedMap<String, String> labels() {
      SortedMap<String, String> present = new TreeMap<>();
      labels.forEach(
          (name, column) -> {
            if (!column.isEmpty(row)) {
              present.put(name, column.string(row));
            }
          });
      return present;
    }

    @Override
    public String line() {
      return batch.column(Fields.MESSAGE).string(row);
    }

    @Override
    public long timestamp() {
      return Timestamps.read(batch.column(Fields.TIME), row);
    }
  }
}
