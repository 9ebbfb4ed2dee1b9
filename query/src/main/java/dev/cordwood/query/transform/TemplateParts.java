package dev.cordwood.query.transform;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fields as ranges of the templates of a column, for the templates where that is sound. */
final class TemplateParts {
  private static final byte UNSEEN = 0;
  private static final byte COVERED = 1;
  private static final byte NOT_COVERED = 2;

  private final TemplateColumn column;
  private final TextColumn templates;
  private final byte[] states;
  private final List<@Nullable Ranges> ranges = new ArrayList<>();

  /** Where a field is in the templates' data, by template. It starts at -1 where it is absent. */
  private record Ranges(int[] from, int[] to) {}

  private record Part(int field, int from, int to) {}

  TemplateParts(TemplateColumn column) {
    this.column = column;
    this.templates = column.templates();
    this.states = new byte[templates.size()];
  }

  /** Whether the row's fields follow from its template, which is searched at its first row. */
  boolean covers(int row, FieldFinder finder) {
    int template = column.codes()[row];
    if (states[template] == UNSEEN) {
      states[template] = search(template, finder) ? COVERED : NOT_COVERED;
    }
    return states[template] == COVERED;
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean search(int template, FieldFinder finder) {
    Slice text = new Slice();
    templates.read(template, text);
    if (!finder.worksOnTemplate(text, column)) {
      return false;
    }
    List<Part> parts = new ArrayList<>();
    finder.find(
        text,
        (field, bytes, from, to) ->
            parts.add(new Part(field, bytes == templates.data() ? from : -1, to)));
    if (parts.stream().anyMatch(part -> part.from < 0)) {
      return false;
    }
    for (Part part : parts) {
      Ranges known = rangesOf(part.field);
      known.from[template] = part.from;
      known.to[template] = part.to;
    }
    return true;
  }

  private Ranges rangesOf(int field) {
    while (ranges.size() <= field) {
      ranges.add(null);
    }
    Ranges known = ranges.get(field);
    if (known == null) {
      known = new Ranges(new int[templates.size()], new int[templates.size()]);
      Arrays.fill(known.from, -1);
      Arrays.fill(known.to, -1);
      ranges.set(field, known);
    }
    return known;
  }

  int fields() {
    return ranges.size();
  }

  boolean has(int field) {
    return field < ranges.size() && ranges.get(field) != null;
  }

  boolean has(int field, int row) {
    return has(field) && rangesOf(field).from[column.codes()[row]] >= 0;
  }

  /**
   * A field's values, in the cheapest shape that holds them.
   *
   * @param others its values in the rows that are not covered, if it has any there
   */
  Column column(int field, Batch batch, @Nullable TextColumn others, Allowance allowance) {
    Ranges range = rangesOf(field);
    boolean fixed = others == null;
    boolean numeric = others == null;
    for (int template = 0; template < states.length; template++) {
      int from = range.from[template];
      int to = range.to[template];
      if (from < to) {
        fixed &= Templates.nextDigit(templates.data(), from, to) == to;
        numeric &= to - from == 1 && templates.data()[from] == Templates.NUMBER;
      }
    }
    if (fixed) {
      return new DictionaryColumn(column.codes(), allowance.keep(fixedValues(range)), batch.size());
    }
    NumberColumn numbers = numeric ? numbers(range, batch) : null;
    if (numbers != null) {
      return allowance.keep(numbers);
    }
    return Compute.text(
        Distinct.everyRow(batch),
        allowance,
        (row, out) -> {
          int template = column.codes()[row];
          if (range.from[template] >= 0) {
            column.appendPart(row, range.from[template], range.to[template], out);
          } else if (others != null) {
            others.appendTo(row, out);
          }
        });
  }

  private TextColumn fixedValues(Ranges range) {
    SparseText values = new SparseText(states.length);
    for (int template = 0; template < states.length; template++) {
      if (range.from[template] >= 0) {
        values.set(template, templates.data(), range.from[template], range.to[template]);
      }
    }
    return values.build(states.length);
  }

  /** The numbers that the ranges stand for, or null if one has leading zeros. */
  private @Nullable NumberColumn numbers(Ranges range, Batch batch) {
    TemplateColumn.Variables variables = column.variables();
    int[] bases = new int[states.length];
    for (int template = 0; template < states.length; template++) {
      bases[template] = -1;
      for (int slot = variables.firstSlot()[template];
          slot < variables.firstSlot()[template + 1];
          slot++) {
        if (variables.slotOffset()[slot] == range.from[template]
            && range.from[template] < range.to[template]) {
          bases[template] = variables.slotBase()[slot];
        }
      }
    }
    long[] numbers = new long[batch.size()];
    byte[] formats = null;
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      int base = bases[column.codes()[row]];
      if (base < 0) {
        formats = formats == null ? new byte[numbers.length] : formats;
        formats[row] = NumberColumn.ABSENT;
        continue;
      }
      int index = base + variables.rank()[row];
      numbers[row] = variables.numbers()[index];
      if (variables.widths()[index] > 0 && variables.widths()[index] > Digits.count(numbers[row])) {
        return null;
      }
    }
    return new NumberColumn(NumberColumn.Kind.DECIMAL, numbers, 0, formats, 0, numbers.length);
  }
}
