package dev.cordwood.query.group;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.keys.TupleIds;
import dev.cordwood.query.stats.Accumulator;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.ConstantColumn;
import dev.cordwood.storage.column.DictionaryColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a batch as one small code for each row, where every key is a constant or a small
 * dictionary. Groups are then looked up once for each code in use. One thread uses an instance.
 */
final class Combinations {
  /** Below this length, a run of equal codes is counted faster row by row. */
  private static final int SHORT_RUN = 16;

  /** How many rows are counted one by one before runs get another try. */
  private static final int STRETCH = 510;

  private static final int MOST_IN_BYTE = 0xff;

  private char[] combined = new char[0];
  private char[] codes = combined;
  private int range;
  private int[] rowsByCode = new int[0];
  private int[] groupByCode = new int[0];
  private int[] used = new int[0];
  private int[] usedGroups = new int[0];
  private int usedCount;
  private @Nullable Batch counted;

  /** Finds the groups of the batch's rows, or returns false if its keys are of other shapes. */
  boolean assign(List<Column> keys, Batch batch, TupleIds groups) {
    long product = 1;
    for (int at = 0; at < keys.size(); at++) {
      if (keys.get(at) instanceof DictionaryColumn dictionary) {
        product *= dictionary.entries().size();
      } else if (!(keys.get(at) instanceof ConstantColumn)) {
        return false;
      }
      if (product > Math.min(Column.MAX_ROWS, 256 + batch.count())) {
        return false;
      }
    }
    range = (int) product;
    if (rowsByCode.length < range) {
      rowsByCode = new int[range];
      groupByCode = new int[range];
      used = new int[range];
      usedGroups = new int[range];
    }
    combine(keys, batch);
    count(batch);
    listUsed();
    groups.assign(usedKeys(keys), Batch.everyRow(), usedCount, usedGroups);
    for (int i = 0; i < usedCount; i++) {
      groupByCode[used[i]] = usedGroups[i];
    }
    return true;
  }

  private void combine(List<Column> keys, Batch batch) {
    boolean first = true;
    for (int at = 0; at < keys.size(); at++) {
      if (keys.get(at) instanceof DictionaryColumn(char[] next, Column entries, _)) {
        if (!first && combined.length < batch.size()) {
          combined = new char[batch.size()];
        }
        if (!first) {
          combine(codes, entries.size(), next, combined, batch.size());
        }
        codes = first ? next : combined;
        first = false;
      }
    }
  }

  /** Rows that are not selected are combined too, so that the loop is vectorised. */
  private static void combine(char[] high, int base, char[] low, char[] into, int size) {
    for (int row = 0; row < size; row++) {
      into[row] = (char) (high[row] * base + low[row]);
    }
  }

  private void count(Batch batch) {
    counted = batch;
    Arrays.fill(rowsByCode, 0, range, 0);
    int size = batch.size();
    if (batch.count() < size) {
      countSelected(codes, batch.rows(), batch.count(), rowsByCode);
      return;
    }
    // Rows are in order of stream and time, so most keys come in long runs.
    for (int row = 0; row < size; ) {
      int differs = Arrays.mismatch(codes, row, size - 1, codes, row + 1, size);
      int run = differs < 0 ? size - row : differs + 1;
      rowsByCode[codes[row]] += run;
      row += run;
      if (run < SHORT_RUN) {
        int end = Math.min(size, row + STRETCH);
        if (range <= Long.BYTES) {
          countFew(codes, row, end, range, rowsByCode);
        } else {
          countRange(codes, row, end, rowsByCode);
        }
        row = end;
      }
    }
  }

  private static void countSelected(char[] codes, int[] rows, int count, int[] counts) {
    for (int i = 0; i < count; i++) {
      counts[codes[rows[i]]]++;
    }
  }

  private static void countRange(char[] codes, int from, int to, int[] counts) {
    for (int row = from; row < to; row++) {
      counts[codes[row]]++;
    }
  }

  /**
   * Counts codes below eight in the bytes of one register, since increments in memory would wait
   * for each other.
   */
  private static void countFew(char[] codes, int from, int to, int range, int[] counts) {
    for (int start = from; start < to; start += MOST_IN_BYTE) {
      int end = Math.min(to, start + MOST_IN_BYTE);
      long packed = 0;
      for (int row = start; row < end; row++) {
        packed += 1L << (codes[row] * Byte.SIZE);
      }
      for (int code = 0; code < range; code++) {
        counts[code] += (int) (packed >>> (code * Byte.SIZE)) & MOST_IN_BYTE;
      }
    }
  }

  private void listUsed() {
    int count = 0;
    for (int code = 0; code < range; code++) {
      used[count] = code;
      count += rowsByCode[code] != 0 ? 1 : 0;
    }
    usedCount = count;
  }

  /** The keys with one row for each code in use. */
  private List<Column> usedKeys(List<Column> keys) {
    List<Column> columns = new ArrayList<>(keys.size());
    int weight = range;
    for (int at = 0; at < keys.size(); at++) {
      Column key = keys.get(at);
      if (key instanceof DictionaryColumn(_, Column entries, _)) {
        weight /= entries.size();
        key = new DictionaryColumn(usedDigits(weight, entries.size()), entries, usedCount);
      }
      columns.add(key);
    }
    return columns;
  }

  private char[] usedDigits(int weight, int base) {
    char[] digits = new char[usedCount];
    for (int i = 0; i < digits.length; i++) {
      digits[i] = (char) (used[i] / weight % base);
    }
    return digits;
  }

  /** Adds some of the assigned batch's rows to a function that only counts them. */
  @SuppressWarnings("ReferenceEquality")
  void addRows(Batch chosen, Accumulator counter) {
    if (chosen != counted) {
      count(chosen);
    }
    for (int i = 0; i < usedCount; i++) {
      counter.addRows(usedGroups[i], rowsByCode[used[i]]);
    }
  }

  /** Sets the group of each of some of the assigned batch's rows, by its place among them. */
  void groupsOf(Batch chosen, int[] groups) {
    int[] rows = chosen.rows();
    int count = chosen.count();
    for (int i = 0; i < count; i++) {
      groups[i] = groupByCode[codes[rows[i]]];
    }
  }
}
