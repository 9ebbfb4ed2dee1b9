package dev.cordwood.storage.block;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cordwood.storage.bytes.BytesTable;
import dev.cordwood.storage.bytes.Slice;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Turns rows into a {@link RowBatch} with no object per row or value. For each row, call {@link
 * #set} for its fields and then {@link #endRow}; call {@link #build} once {@link #isFull}. One
 * builder serves one thread, for any number of batches.
 */
public final class RowBatchBuilder {
  private static final int MAX_ROWS = 8192;
  private static final int MAX_RAW_BYTES = 4 << 20;

  // Columns are dense, so rows whose field names all differ have to come in small batches.
  private static final int MAX_CELLS = 1 << 20;

  private final Tenant tenant;
  private final BytesTable names = new BytesTable();
  private final Map<String, FieldValues> valuesByName = new HashMap<>();
  private FieldValues[] valuesByField = new FieldValues[32];
  private int[] nextField = new int[32];
  private int lastField;
  private final BytesTable streams = new BytesTable();
  private char[] streamCodes = new char[16];
  private long[] times = new long[16];
  private int rows;
  private long rawBytes;

  public RowBatchBuilder(Tenant tenant) {
    this.tenant = tenant;
  }

  /** The number of the field with this name. Numbers count up from 0, and last until the build. */
  public int field(byte[] name, int from, int to) {
    // Rows mostly repeat the order of their fields, which spares the hashing.
    int field = nextField[lastField];
    if (field >= names.size() || !names.holds(field, name, from, to)) {
      int known = names.size();
      field = names.add(name, from, to);
      if (field == known) {
        addField(field, new String(name, from, to - from, UTF_8));
      }
      nextField[lastField] = field;
    }
    lastField = field;
    return field;
  }

  public int field(String name) {
    byte[] encoded = name.getBytes(UTF_8);
    return field(encoded, 0, encoded.length);
  }

  private void addField(int field, String name) {
    if (field == valuesByField.length) {
      valuesByField = Arrays.copyOf(valuesByField, 2 * field);
      nextField = Arrays.copyOf(nextField, 2 * field);
    }
    // Names that differ only in malformed UTF-8 are one field.
    valuesByField[field] = valuesByName.computeIfAbsent(name, FieldValues::new);
  }

  public String fieldName(int field) {
    return valuesByField[field].name;
  }

  /**
   * Gives the current row a value, unless the value is empty or the row has one for this field
   * already. The field must not be {@linkplain Fields#isReserved reserved}.
   */
  public void set(int field, byte[] value, int from, int to) {
    if (from < to && valuesByField[field].set(rows, value, from, to)) {
      rawBytes += to - from;
    }
  }

  public void set(int field, Slice value) {
    set(field, value.bytes(), value.from(), value.to());
  }

  /** Completes the current row. {@code stream} is spelt as {@link StreamLabels} describes. */
  public void endRow(long time, Slice stream) {
    if (rows == times.length) {
      times = Arrays.copyOf(times, 4 * rows);
      streamCodes = Arrays.copyOf(streamCodes, 4 * rows);
    }
    times[rows] = time;
    streamCodes[rows++] = (char) streams.add(stream);
    rawBytes += Long.BYTES + stream.length();
  }

  public int rows() {
    return rows;
  }

  public boolean isFull() {
    return rows >= MAX_ROWS
        || rawBytes + names.offsets()[names.size()] >= MAX_RAW_BYTES
        || (long) Math.max(rows, 16) * names.size() >= MAX_CELLS;
  }

  /** Takes the completed rows, of which there must be some, and starts anew. */
  public RowBatch build() {
    if (rows == 0) {
      throw new IllegalStateException("a batch needs a row");
    }
    Map<String, DictionaryColumn> fields = new LinkedHashMap<>();
    for (int field = 0; field < names.size(); field++) {
      FieldValues values = valuesByField[field];
      if (values.entries.size() > 1) {
        fields.put(values.name, column(values.codes, values.entries));
      }
    }
    long[] rowTimes = Arrays.copyOf(times, rows);
    RowBatch batch =
        new RowBatch(
            tenant,
            rowTimes,
            TimeRange.spanning(rowTimes),
            column(streamCodes, streams),
            Collections.unmodifiableMap(fields),
            rawBytes,
            0);
    clear();
    return batch;
  }

  private DictionaryColumn column(char[] codes, BytesTable entries) {
    return new DictionaryColumn(
        Arrays.copyOf(codes, rows), TextColumn.viewOf(entries).trimmedCopy(), rows);
  }

  /** Drops all rows and field numbers. */
  public void clear() {
    Arrays.fill(valuesByField, 0, names.size(), null);
    names.clear();
    valuesByName.clear();
    streams.clear();
    lastField = 0;
    rows = 0;
    rawBytes = 0;
  }

  private static final class FieldValues {
    private static final int SAMPLE = 512;

    final String name;
    final BytesTable entries = new BytesTable();
    char[] codes = new char[0];
    private final boolean reserved;
    private int count;
    private boolean mostlyDistinct;

    FieldValues(String name) {
      this.name = name;
      this.reserved = Fields.isReserved(name);
      entries.addUnindexed(entries.data(), 0, 0);
    }

    boolean set(int row, byte[] value, int from, int to) {
      if (row >= codes.length) {
        grow(row);
      }
      if (codes[row] != 0) {
        return false;
      }
      int code =
          mostlyDistinct ? entries.addUnindexed(value, from, to) : entries.add(value, from, to);
      codes[row] = (char) code;
      if (++count == SAMPLE) {
        // Looking for repeats among messages and ids costs more than it saves.
        mostlyDistinct = entries.size() > SAMPLE * 3 / 4;
      }
      return true;
    }

    private void grow(int row) {
      if (reserved) {
        throw new IllegalArgumentException(name + " cannot be set like another field");
      }
      codes = Arrays.copyOf(codes, Math.max(16, 3 * row));
    }
  }
}
