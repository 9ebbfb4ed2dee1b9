package dev.cordwood.query.transform;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.bytes.Digits;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.column.TextColumnBuilder;
import dev.cordwood.storage.token.Templates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Fields as ranges of the templates of a column, for the templates where that is sound. */
final class TemplateParts {
  private static final byte[] ADDRESS = "0.0.0.0".getBytes(UTF_8);

  private static final int LONGEST_NAME = 64;
  private static final byte UNSEEN = 0;
  private static final byte COVERED = 1;
  private static final byte NOT_COVERED = 2;

  private final TemplateColumn column;
  private final TextColumn templates;
  private final byte[] states;
  private final List<@Nullable Ranges> ranges = new ArrayList<>();
  private final Slice text = new Slice();
  private final FieldFinder.Sink sink = this::found;
  private int searched;

  /** Where a field is in the templates' data, by template. It starts at -1 where it is absent. */
  private record Ranges(int[] from, int[] to) {}

  TemplateParts(TemplateColumn column) {
    this.column = column;
    this.templates = column.templates();
    this.states = new byte[templates.size()];
  }

  /** Whether the row's fields follow from its template, which is searched at its first row. */
  boolean covers(int row, FieldFinder finder) {
    int template = column.codes()[row];
    if (states[template] == UNSEEN) {
      search(template, finder);
    }
    return states[template] == COVERED;
  }

  private void search(int template, FieldFinder finder) {
    templates.read(template, text);
    states[template] = finder.worksOnTemplate(text, column) ? COVERED : NOT_COVERED;
    if (states[template] == COVERED) {
      searched = template;
      finder.find(text, sink);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void found(int field, byte[] bytes, int from, int to) {
    if (states[searched] == COVERED && bytes == templates.data()) {
      Ranges known = rangesOf(field);
      known.from[searched] = from;
      known.to[searched] = to;
    } else if (states[searched] == COVERED) {
      // A decoded value has lost its place in the template.
      states[searched] = NOT_COVERED;
      ranges.stream()
          .filter(Objects::nonNull)
          .forEach(each -> each.from[searched] = each.to[searched] = -1);
    }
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
    boolean integers = others == null;
    boolean addresses = others == null;
    byte[] data = templates.data();
    for (int template = 0;
        template < states.length && (fixed || integers || addresses);
        template++) {
      int from = range.from[template];
      int to = range.to[template];
      if (from < to) {
        fixed = fixed && Templates.nextDigit(data, from, to) == to;
        integers &= to - from == 1 && data[from] == Templates.NUMBER;
        addresses &= Bytes.equal(data, from, to, ADDRESS, 0, ADDRESS.length);
      }
    }
    if (fixed) {
      return new DictionaryColumn(column.codes(), allowance.keep(fixedValues(range)), batch.size());
    }
    NumberColumn numbers = (integers || addresses) ? numbers(range, batch, addresses) : null;
    if (numbers != null) {
      return allowance.keep(numbers);
    }
    Column names = others == null ? numberedNames(range, batch) : null;
    if (names != null) {
      return allowance.keep(names);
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

  /** Values such as {@code worker-7} as a dictionary, if they differ only in one small number. */
  private @Nullable Column numberedNames(Ranges range, Batch batch) {
    byte[] data = templates.data();
    int model = commonTemplate(range);
    if (model < 0) {
      return null;
    }
    int from = range.from[model];
    int to = range.to[model];
    int slot = Templates.nextDigit(data, from, to);
    boolean oneNumber =
        slot < to
            && data[slot] == Templates.NUMBER
            && Templates.nextDigit(data, slot + 1, to) == to;
    NumberColumn numbers = oneNumber ? numbers(range, batch, false) : null;
    if (numbers == null) {
      return null;
    }
    char[] codes = new char[batch.size()];
    int most = 0;
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      if (!numbers.isEmpty(row)) {
        if (numbers.values()[row] >= batch.count() / 2) {
          return null;
        }
        codes[row] = (char) (numbers.values()[row] + 1);
        most = Math.max(most, codes[row]);
      }
    }
    TextColumnBuilder entries = new TextColumnBuilder();
    entries.endValue();
    for (int number = 0; number < most; number++) {
      entries.value().append(data, from, slot);
      Digits.append(number, entries.value());
      entries.add(data, slot + 1, to);
    }
    return new DictionaryColumn(codes, entries.build(), codes.length);
  }

  /** A template whose range is short and has the text of all that are not empty, or -1. */
  private int commonTemplate(Ranges range) {
    byte[] data = templates.data();
    int model = -1;
    for (int template = 0; template < states.length; template++) {
      int from = range.from[template];
      int to = range.to[template];
      if (from < to) {
        model = model < 0 ? template : model;
        if (to - from > LONGEST_NAME
            || !Bytes.equal(data, from, to, data, range.from[model], range.to[model])) {
          return -1;
        }
      }
    }
    return model;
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

  /** The integers or addresses that the ranges stand for, or null if one would not print back. */
  private @Nullable NumberColumn numbers(Ranges range, Batch batch, boolean addresses) {
    TemplateColumn.Variables variables = column.variables();
    long[] numbers = new long[batch.size()];
    byte[] formats = null;
    for (int i = 0; i < batch.count(); i++) {
      int row = batch.rows()[i];
      int template = column.codes()[row];
      if (range.from[template] == range.to[template]) {
        formats = formats == null ? new byte[numbers.length] : formats;
        formats[row] = NumberColumn.ABSENT;
        continue;
      }
      int first = variables.firstSlot()[template];
      while (variables.slotOffset()[first] < range.from[template]) {
        first++;
      }
      for (int slot = first; slot < first + (addresses ? Integer.BYTES : 1); slot++) {
        int index = variables.slotBase(slot) + variables.rank()[row];
        long number = variables.numbers()[index];
        if (variables.widths()[index] > Digits.count(number) || (addresses && number > 0xff)) {
          return null;
        }
        numbers[row] = (numbers[row] << Byte.SIZE) | number;
      }
    }
    NumberColumn.Kind kind = addresses ? NumberColumn.Kind.IPV4 : NumberColumn.Kind.DECIMAL;
    return new NumberColumn(kind, numbers, 0, formats, 0, numbers.length);
  }
}
