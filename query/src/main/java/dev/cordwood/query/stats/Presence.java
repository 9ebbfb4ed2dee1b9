package dev.cordwood.query.stats;

import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.NumberColumn;
import dev.cordwood.storage.column.TemplateColumn;
import dev.cordwood.storage.column.TemplateList;

/** Finds the rows that have a value, without a branch for each. */
final class Presence {
  private Presence() {}

  /** Puts the places in {@code rows} that have a value into {@code places}, and counts them. */
  static int places(Column column, int[] rows, int count, int[] places) {
    return switch (column) {
      case DictionaryColumn(char[] codes, Column entries, _) when entries.size() <= count ->
          byCode(codes, entries, rows, count, places);
      case TemplateColumn text ->
          byTemplate(text.codes(), text.templateList(), rows, count, places);
      case NumberColumn numbers when numbers.formats() != null ->
          byFormat(numbers.formats(), rows, count, places);
      default -> byRow(column, rows, count, places);
    };
  }

  private static int byCode(char[] codes, Column entries, int[] rows, int count, int[] places) {
    byte[] present = new byte[entries.size()];
    for (int code = 0; code < present.length; code++) {
      present[code] = (byte) (entries.isEmpty(code) ? 0 : 1);
    }
    return marked(codes, present, rows, count, places);
  }

  private static int byTemplate(
      char[] codes, TemplateList templates, int[] rows, int count, int[] places) {
    byte[] present = new byte[templates.size()];
    for (int code = 0; code < present.length; code++) {
      present[code] = (byte) (templates.isEmpty(code) ? 0 : 1);
    }
    return marked(codes, present, rows, count, places);
  }

  private static int marked(char[] codes, byte[] marks, int[] rows, int count, int[] places) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      places[kept] = i;
      kept += marks[codes[rows[i]]];
    }
    return kept;
  }

  private static int byFormat(byte[] formats, int[] rows, int count, int[] places) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      places[kept] = i;
      // Only the format of an absent value is negative.
      kept += ~formats[rows[i]] >>> 31;
    }
    return kept;
  }

  private static int byRow(Column column, int[] rows, int count, int[] places) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      places[kept] = i;
      kept += column.isEmpty(rows[i]) ? 0 : 1;
    }
    return kept;
  }
}
