package dev.cordwood.query.filter;

import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.FloatColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TemplateList;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.token.Templates;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies a test to a column, as few times as the column's shape allows. */
final class ColumnScan {
  private static final int MEMO_BITS = 9;

  private final ValueTest test;
  private final List<Clue> clues;
  private final boolean matchesEmpty;

  ColumnScan(ValueTest test) {
    this.test = test;
    clues = test.clues();
    matchesEmpty = test.matchesEmpty();
  }

  ValueTest test() {
    return test;
  }

  List<Clue> clues() {
    return clues;
  }

  boolean matchesEmpty() {
    return matchesEmpty;
  }

  /** The verdict on a field's values that are not empty, given their bounds if they are numbers. */
  Verdict judgePresent(ColumnSummary.@Nullable Bounds bounds) {
    NumberSpan span = bounds == null ? null : span(bounds.kind(), bounds.scale());
    return bounds == null || span == null
        ? test.judgePresent()
        : span.judge(bounds.min(), bounds.max());
  }

  private @Nullable NumberSpan span(NumberColumn.Kind kind, int scale) {
    for (Clue clue : clues) {
      if (!clue.mayBeInNumber(kind)) {
        return NumberSpan.EMPTY;
      }
    }
    return switch (test.judgePresent()) {
      case NONE -> NumberSpan.EMPTY;
      case SOME -> test.span(kind, scale);
      case ALL -> new NumberSpan(Long.MIN_VALUE, Long.MAX_VALUE, NumberSpan.Fit.EXACT);
    };
  }

  /** Moves the matching rows, in order, to the front of {@code rows} and returns their number. */
  int keep(Column column, int[] rows, int count) {
    if (count == 0) {
      return 0;
    }
    return switch (column) {
      case ConstantColumn(byte[] value, _) -> test.matches(value, 0, value.length) ? count : 0;
      case DictionaryColumn dictionary -> keepEntries(dictionary, rows, count);
      case TextColumn text -> keepText(text, rows, count);
      case NumberColumn numbers -> keepNumbers(numbers, rows, count);
      case TemplateColumn templates -> keepTemplates(templates, rows, count);
      case FloatColumn floats ->
          test instanceof NumberRange range
              ? range.keep(floats, rows, count)
              : keepPrinted(floats, rows, count);
    };
  }

  private int keepEntries(DictionaryColumn column, int[] rows, int count) {
    int entries = column.entries().size();
    int[] codes = Rows.codesInUse(column.codes(), entries, rows, count);
    int matching = keep(column.entries(), codes, codes.length);
    if (matching == 0 || matching == codes.length) {
      return matching == 0 ? 0 : count;
    }
    byte[] marks = Rows.marks(codes, matching, entries);

    return Rows.keepMarkedCodes(column.codes(), marks, rows, count);
  }

  private int keepText(TextColumn column, int[] rows, int count) {
    int candidates = count;
    if (test.effort() != ValueTest.Effort.GLANCE) {
      for (Clue clue : clues) {
        candidates = clue.keepValues(column, rows, candidates);
      }
    }
    byte[] data = column.data();
    int[] offsets = column.offsets();
    int kept = 0;
    for (int i = 0; i < candidates; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += test.matches(data, offsets[row], offsets[row + 1]) ? 1 : 0;
    }
    return kept;
  }

  private int keepNumbers(NumberColumn column, int[] rows, int count) {
    if (column.formats() == null && column.commonFormat() == NumberColumn.ABSENT) {
      return matchesEmpty ? count : 0;
    }
    NumberSpan span = span(column.kind(), column.scale());
    if (span == null) {
      return keepPrintedNumbers(column, rows, count);
    }
    int kept = span.keep(column, matchesEmpty, rows, count);
    return span.fit() == NumberSpan.Fit.EXACT ? kept : keepPrintedNumbers(column, rows, kept);
  }

  /** Numbers repeat, so recent answers are remembered in a small table. */
  private int keepPrintedNumbers(NumberColumn column, int[] rows, int count) {
    long[] seenValues = new long[1 << MEMO_BITS];
    // The format plus one, above the answer's bit; zero is a free place.
    byte[] seenAnswers = new byte[1 << MEMO_BITS];
    Slice printed = new Slice();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      int format = column.format(row);
      if (format == NumberColumn.ABSENT) {
        kept += matchesEmpty ? 1 : 0;
        continue;
      }
      long value = column.values()[row];
      int place = (int) ((value * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - MEMO_BITS));
      if (seenValues[place] != value || (seenAnswers[place] >> 1) != format + 1) {
        column.read(row, printed);
        seenValues[place] = value;
        seenAnswers[place] = (byte) ((format + 1) << 1 | (test.matches(printed) ? 1 : 0));
      }
      kept += seenAnswers[place] & 1;
    }
    return kept;
  }

  private int keepPrinted(Column column, int[] rows, int count) {
    Slice printed = new Slice();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      column.read(row, printed);
      rows[kept] = row;
      kept += test.matches(printed) ? 1 : 0;
    }
    return kept;
  }

  /** Judges each template once. Variables are decoded only if that leaves some row in doubt. */
  private int keepTemplates(TemplateColumn column, int[] rows, int count) {
    TemplateList templates = column.templateList();
    // Every template of a stored column has a row.
    int[] codes =
        count == column.size()
            ? Rows.upTo(templates.size())
            : Rows.codesInUse(column.codes(), templates.size(), rows, count);
    int candidates = codes.length;
    for (Clue clue : clues) {
      candidates = clue.keepTemplates(column, codes, candidates);
    }
    byte[] possible = new byte[templates.size()];
    byte[] doubtful = new byte[templates.size()];
    boolean anyPossible = false;
    boolean anyDoubtful = false;
    Slice template = new Slice();
    for (int i = 0; i < candidates; i++) {
      int code = codes[i];
      templates.read(code, template);
      Verdict verdict = judge(template.bytes(), template.from(), template.to());
      possible[code] = (byte) (verdict != Verdict.NONE ? 1 : 0);
      doubtful[code] = (byte) (verdict == Verdict.SOME ? 1 : 0);
      anyPossible |= verdict != Verdict.NONE;
      anyDoubtful |= verdict == Verdict.SOME;
    }
    int kept = anyPossible ? Rows.keepMarkedCodes(column.codes(), possible, rows, count) : 0;
    return anyDoubtful ? settleDoubts(column, doubtful, rows, kept) : kept;
  }

  private Verdict judge(byte[] template, int from, int to) {
    return Templates.nextDigit(template, from, to) == to
        ? Verdict.of(test.matches(template, from, to))
        : test.judgeTemplate(template, from, to);
  }

  private int settleDoubts(TemplateColumn column, byte[] doubtful, int[] rows, int count) {
    long number = Clue.NO_NUMBER;
    for (Clue clue : clues) {
      number = Math.max(number, clue.requiredNumber());
    }
    char[] codes = column.codes();
    Slice printed = new Slice();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      if (doubtful[codes[row]] == 0) {
        kept++;
      } else if (number == Clue.NO_NUMBER || hasNumber(column, row, number)) {
        column.read(row, printed);
        kept += test.matches(printed) ? 1 : 0;
      }
    }
    return kept;
  }

  private static boolean hasNumber(TemplateColumn column, int row, long number) {
    TemplateColumn.Variables variables = column.variables();
    byte[] text = column.templates().data();
    int template = column.codes()[row];
    int rank = variables.rank()[row];
    int end = variables.firstSlot()[template + 1];
    for (int slot = variables.firstSlot()[template]; slot < end; slot++) {
      if (text[variables.slotOffset()[slot]] == Templates.NUMBER
          && variables.numbers()[variables.slotBase(slot) + rank] == number) {
        return true;
      }
    }
    return false;
  }
}
