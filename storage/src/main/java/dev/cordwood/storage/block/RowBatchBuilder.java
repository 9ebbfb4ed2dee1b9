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
  static final int MAX_ROWS = 8192;
  private static final int MAX_RAW_BYTES = 4 << 20;

  // Columns are dense, so rows whose field names all differ have to come in small batches.
  private static final int MAX_CELLS = 1 << 20;

  private static final int MAX_SPARE_FIELDS = 256;
  private static final int NO_ROW = -1;

  private Tenant tenant;
  private final BytesTable names = new BytesTable();

  /** Also has fields of earlier batches, emptied, whose tables need not grow again. */
  private final Map<String, FieldValues> valuesByName = new HashMap<>();

  private FieldValues[] valuesByField = new FieldValues[32];
  private int[] nextField = new int[32];
  private int lastField;
  private final BytesTable streams = new BytesTable();
  private char[] streamCodes = new char[16];
  private int[] lastRowByStream = new int[16];
  private int earlierRowOfStream = NO_ROW;
  private long[] times = new long[16];
  private int rows;
  private long rawBytes;

  public RowBatchBuilder(Tenant tenant) {
    this.tenant = tenant;
  }

  /** Names the tenant of the batches that are built from now on. */
  public void setTenant(Tenant newTenant) {
    tenant = newTenant;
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

  /**
   * Gives the current row a value, unless the value is empty or the row has one for this field
   * already. The field must not be {@linkplain Fields#isReserved reserved}.
   */
  public void set(int field, byte[] value, int from, int to) {
    if (from < to && valuesByField[field].set(rows, earlierRowOfStream, value, from, to)) {
      rawBytes += to - from;
    }
  }

  public void set(int field, Slice value) {
    set(field, value.bytes(), value.from(), value.to());
  }

  /**
   * Gives the current row its stream, spelt as {@link StreamLabels} describes. Values that repeat
   * within a stream are quicker to set after this than before.
   */
  public void setStream(Slice stream) {
    if (rows == times.length) {
      times = Arrays.copyOf(times, 4 * rows);
      streamCodes = Arrays.copyOf(streamCodes, 4 * rows);
      lastRowByStream = Arrays.copyOf(lastRowByStream, 4 * rows);
    }
    int known = streams.size();
    int code = streams.add(stream);
    earlierRowOfStream = code < known ? lastRowByStream[code] : NO_ROW;
    lastRowByStream[code] = rows;
    streamCodes[rows] = (char) code;
    rawBytes += stream.length();
  }

  /** Completes the current row, which has had one call of {@link #setStream}. */
  public void endRow(long time) {
    times[rows++] = time;
    earlierRowOfStream = NO_ROW;
    rawBytes += Long.BYTES;
  }

  public void endRow(long time, Slice stream) {
    setStream(stream);
    endRow(time);
  }

  /** Adds the rows {@code [from, to)} of a batch, even if that makes this one more than full. */
  public void addRows(RowBatch batch, int from, int to) {
    Slice value = new Slice();
    DictionaryColumn[] columns = batch.fields().values().toArray(DictionaryColumn[]::new);
    int[] fields = batch.fields().keySet().stream().mapToInt(this::field).toArray();
    for (int row = from; row < to; row++) {
      batch.streams().read(row, value);
      setStream(value);
      for (int i = 0; i < columns.length; i++) {
        columns[i].read(row, value);
        set(fields[i], value);
      }
      endRow(batch.times()[row]);
    }
  }

  /** The size of the tables, which last from one batch to the next. */
  public long retainedBytes() {
    long bytes = names.retainedBytes() + streams.retainedBytes() + 14L * times.length;
    for (FieldValues values : valuesByName.values()) {
      bytes +=
          256 + values.name.length() + values.entries.retainedBytes() + 2L * values.codes.length;
    }
    return bytes;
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
    if (valuesByName.size() > MAX_SPARE_FIELDS) {
      valuesByName.clear();
    } else {
      for (int field = 0; field < names.size(); field++) {
        valuesByField[field].clear(rows + 1);
      }
    }
    Arrays.fill(valuesByField, 0, names.size(), null);
    names.clear();
    streams.clear();
    lastField = 0;
    earlierRowOfStream = NO_ROW;
    rows = 0;
    rawBytes = 0;
  }

  private static final class FieldValues {
    private static final int SAMPLE = 512;
    private static final int SHORT_SAMPLE = 64;
    private static final int FIRST_CREDIT = 32;

    final String name;
    final BytesTable entries = new BytesTable();
    char[] codes = new char[0];
    private final boolean reserved;
    private int count;
    private boolean mostlyDistinct;
    private boolean distinctLastTime;

    /** Runs out if rows often differ from the last one of their stream. */
    private int credit = FIRST_CREDIT;

    FieldValues(String name) {
      this.name = name;
      this.reserved = Fields.isReserved(name);
      entries.addUnindexed(entries.data(), 0, 0);
    }

    boolean set(int row, int earlierRow, byte[] value, int from, int to) {
      if (row >= codes.length) {
        grow(row);
      }
      if (codes[row] != 0) {
        return false;
      }
      int code =
          (earlierRow == NO_ROW || credit <= 0) ? 0 : codeIfSame(earlierRow, value, from, to);
      codes[row] = (char) (code != 0 ? code : add(value, from, to));
      count++;
      return true;
    }

    private int codeIfSame(int earlierRow, byte[] value, int from, int to) {
      int code = codes[earlierRow];
      boolean same = entries.holds(code, value, from, to);
      credit += same ? 1 : -4;
      return same ? code : 0;
    }

    private int add(byte[] value, int from, int to) {
      if (mostlyDistinct) {
        return entries.addUnindexed(value, from, to);
      }
      // Looking for repeats among messages and ids costs more than it saves.
      if (count == SAMPLE || (count == SHORT_SAMPLE && distinctLastTime)) {
        mostlyDistinct = entries.size() > (count == SAMPLE ? SAMPLE * 3 / 4 : SHORT_SAMPLE - 2);
      }
      return entries.add(value, from, to);
    }

    void clear(int rows) {
      Arrays.fill(codes, 0, Math.min(rows, codes.length), (char) 0);
      entries.clear();
      entries.addUnindexed(entries.data(), 0, 0);
      distinctLastTime = mostlyDistinct;
      mostlyDistinct = false;
      credit = FIRST_CREDIT;
      count = 0;
    }

    private void grow(int row) {
      if (reserved) {
        throw new IllegalArgumentException(name + " cannot be set like another field");
      }
      codes = Arrays.copyOf(codes, Math.max(16, 3 * row));
    }
  }
}
