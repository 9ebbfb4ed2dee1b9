package dev.cordwood.storage.block;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.column.Column;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Batches as bytes, for the log and for the way between servers: their varint count, and for each,
 * varints with the tenant, the rows and the raw size; each time's signed difference from the last;
 * the streams; and the count of fields, each after its sized name. A column is a varint count of
 * entries, their varint lengths, their bytes, each row's low byte of code, and with over 256
 * entries each row's high byte.
 */
public final class RowBatchCodec {
  private RowBatchCodec() {}

  public static void write(List<RowBatch> batches, ByteBuilder out) {
    out.appendVarLong(batches.size());
    for (RowBatch batch : batches) {
      out.appendVarLong(batch.tenant().pack());
      out.appendVarLong(batch.rows());
      out.appendVarLong(batch.rawBytes());
      writeTimes(batch.times(), out);
      writeColumn(batch.streams(), out);
      out.appendVarLong(batch.fields().size());
      batch
          .fields()
          .forEach(
              (name, column) -> {
                out.appendSized(name);
                writeColumn(column, out);
              });
    }
  }

  private static void writeTimes(long[] times, ByteBuilder out) {
    long previous = 0;
    for (long time : times) {
      out.appendSignedVarLong(time - previous);
      previous = time;
    }
  }

  private static void writeColumn(DictionaryColumn column, ByteBuilder out) {
    TextColumn entries = (TextColumn) column.entries();
    out.appendVarLong(entries.size());
    for (int i = 0; i < entries.size(); i++) {
      out.appendVarLong(entries.length(i));
    }
    out.append(entries.data(), 0, entries.offsets()[entries.size()]);
    char[] codes = column.codes();
    for (int shift = 0; shift < codeBits(entries.size()); shift += 8) {
      byte[] bytes = out.reserve(column.size());
      int start = out.length();
      for (int row = 0; row < column.size(); row++) {
        bytes[start + row] = (byte) (codes[row] >>> shift);
      }
      out.setLength(start + column.size());
    }
  }

  private static int codeBits(int entries) {
    return entries <= 256 ? 8 : 16;
  }

  /**
   * Gives only batches that storage can hold, whoever wrote the bytes: one that it could not would
   * fail every flush.
   *
   * @throws IllegalArgumentException otherwise
   */
  public static List<RowBatch> read(ByteReader in) {
    try {
      List<RowBatch> batches = new ArrayList<>();
      for (int left = in.readVarInt(); left > 0; left--) {
        batches.add(readBatch(in));
      }
      return batches;
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      throw new IllegalArgumentException("a batch is cut off, or a size in it is wrong", e);
    }
  }

  private static RowBatch readBatch(ByteReader in) {
    Tenant tenant = Tenant.unpack(in.readVarLong());
    int rows = in.readVarInt();
    long rawBytes = in.readVarLong();
    require(rows > 0 && rows <= RowBatchBuilder.MAX_ROWS, "too many rows, or none");
    require(rawBytes >= 0 && rawBytes <= Integer.MAX_VALUE, "an impossible size");
    long[] times = new long[rows];
    long time = 0;
    for (int row = 0; row < rows; row++) {
      time += in.readSignedVarLong();
      times[row] = time;
    }
    DictionaryColumn streams = readColumn(in, rows, 0);
    Map<String, DictionaryColumn> fields = new LinkedHashMap<>();
    for (int left = in.readVarInt(); left > 0; left--) {
      String name = in.readSizedString();
      require(!name.isEmpty() && !Fields.isReserved(name), "a field with a reserved name");
      require(fields.put(name, readColumn(in, rows, 1)) == null, "a field twice");
    }
    return new RowBatch(
        tenant,
        times,
        TimeRange.spanning(times),
        streams,
        Collections.unmodifiableMap(fields),
        rawBytes,
        0);
  }

  /** So many entries at the start are empty, and no others. */
  private static DictionaryColumn readColumn(ByteReader in, int rows, int emptyEntries) {
    int entries = in.readVarInt();
    require(
        entries > 0 && entries <= Math.min(Column.MAX_ROWS, in.remaining()),
        "too many values, or none");
    int[] offsets = new int[entries + 1];
    for (int i = 0; i < entries; i++) {
      int length = in.readVarInt();
      require(i < emptyEntries ? length == 0 : length > 0, "an empty value out of its place");
      offsets[i + 1] = Math.addExact(offsets[i], length);
    }
    int start = in.skip(offsets[entries]);
    byte[] data = Arrays.copyOfRange(in.array(), start, start + offsets[entries]);
    char[] codes = new char[rows];
    for (int shift = 0; shift < codeBits(entries); shift += 8) {
      addPlane(in.array(), in.skip(rows), shift, codes);
    }
    require(largest(codes) < entries, "a code without a value");
    return new DictionaryColumn(codes, new TextColumn(data, offsets, entries), rows);
  }

  private static void addPlane(byte[] bytes, int from, int shift, char[] codes) {
    for (int row = 0; row < codes.length; row++) {
      codes[row] |= (char) ((bytes[from + row] & 0xff) << shift);
    }
  }

  private static int largest(char[] codes) {
    int largest = 0;
    for (char code : codes) {
      largest = Math.max(largest, code);
    }
    return largest;
  }

  private static void require(boolean sound, String flaw) {
    if (!sound) {
      throw new IllegalArgumentException("a batch has " + flaw);
    }
  }
}
