package dev.cordwood.query.label;

import dev.cordwood.storage.block.Block;
import dev.cordwood.storage.block.BlockView;
import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.Fields;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A block that also shows its fields as {@link LabelColumns}, with their metadata, so that filters
 * and groupings on labels cost what they do on fields.
 *
 * @param visible tells which of the fields in {@code _stream} the reader may see
 */
public record LabelledBlock(Block block, Predicate<String> visible) implements BlockView {
  private static final String SERVICE = LabelColumns.derived(LabelNames.SERVICE);
  private static final String LEVEL = LabelColumns.derived(LabelNames.LEVEL);

  @Override
  public List<String> fieldNames() {
    List<String> stored = block.fieldNames();
    Set<String> names = new LinkedHashSet<>(stored);
    names.removeIf(LabelColumns.ALL::matches);
    for (String field : stored) {
      if (isLabel(field)) {
        names.add(LabelColumns.value(LabelNames.of(field)));
      }
    }
    return new ArrayList<>(names);
  }

  @Override
  public Column column(String name) {
    if (name.equals(SERVICE)) {
      return ServiceNames.column(block.column(Fields.STREAM), visible);
    }
    if (name.equals(LEVEL)) {
      List<Column> fields =
          DetectedLevels.SOURCES.stream()
              .flatMap(label -> fieldsOf(label).stream())
              .map(block::column)
              .toList();
      return DetectedLevels.column(fields, () -> block.column(Fields.MESSAGE), rows());
    }
    List<String> fields = sources(name);
    return switch (fields.size()) {
      case 0 -> ConstantColumn.empty(rows());
      case 1 -> block.column(fields.getFirst());
      default -> firstPresent(fields);
    };
  }

  @Override
  public @Nullable ColumnSummary summary(String name) {
    if (isDerived(name)) {
      return computed(rows());
    }
    List<String> fields = sources(name);
    if (fields.size() < 2) {
      return fields.isEmpty() ? null : block.summary(fields.getFirst());
    }
    Column merged = firstPresent(fields);
    return computed((int) IntStream.range(0, rows()).filter(row -> !merged.isEmpty(row)).count());
  }

  @Override
  public boolean mayContain(String name, Tokens tokens) {
    if (tokens.isEmpty() || isDerived(name)) {
      return true;
    }
    for (String field : sources(name)) {
      if (block.mayContain(field, tokens)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isDerived(String name) {
    return name.equals(SERVICE) || name.equals(LEVEL);
  }

  private static boolean isLabel(String field) {
    return !Fields.isReserved(field) && !field.equals(Fields.MESSAGE);
  }

  private ColumnSummary computed(int presentRows) {
    return new ColumnSummary(
        ColumnSummary.Encoding.TEXT, presentRows, null, 0, Integer.BYTES * rows(), 0);
  }

  /** The stored fields that a column comes from. */
  private List<String> sources(String column) {
    String label = LabelColumns.labelOf(column);
    if (label != null) {
      return fieldsOf(label);
    }
    return LabelColumns.ALL.matches(column) ? List.of() : List.of(column);
  }

  private List<String> fieldsOf(String label) {
    if (label.indexOf('_') < 0) {
      return block.summary(label) == null ? List.of() : List.of(label);
    }
    List<String> fields = new ArrayList<>(1);
    for (String field : block.fieldNames()) {
      if (field.length() >= label.length() - 1
          && isLabel(field)
          && LabelNames.of(field).equals(label)) {
        fields.add(field);
      }
    }
    return fields;
  }

  /** Fields such as {@code a.b} and {@code a_b} are one label. */
  private Column firstPresent(List<String> fields) {
    List<Column> columns = fields.stream().map(block::column).toList();
    TextColumnBuilder values = new TextColumnBuilder();
    for (int row = 0; row < rows(); row++) {
      int at = 0;
      while (at < columns.size() - 1 && columns.get(at).isEmpty(row)) {
        at++;
      }
      values.add(columns.get(at), row);
    }
    return values.build();
  }
}
