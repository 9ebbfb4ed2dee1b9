package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.RowBatch;
import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.column.DictionaryColumn;
import dev.cordwood.storage.column.TextColumn;
import dev.cordwood.storage.encoding.Compression;
import dev.cordwood.storage.fs.Checksums;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/**
 * A batch as a section that holds a sized blob of: varints with the tenant, the rows and the raw
 * size; each time's signed difference from the last; the streams; and each field after its sized
 * name. A column is a varint count of entries, their varint lengths, their bytes, each row's low
 * byte of code, and with over 256 entries each row's high byte.
 *
 * <p>The blob is written plain: the log lives for seconds, and zstd costs more than the writes it
 * saves.
 */
final class BatchCodec {

  private static final int LARGEST_POOLED = 4 << 20;
  private static final Queue<ByteBuilder> POOL =
      new ArrayBlockingQueue<>(Runtime.getRuntime().availableProcessors());

  private BatchCodec() {}

  static byte[] encode(RowBatch batch) {
    ByteBuilder buffer = POOL.poll();
    if (buffer == null) {
      buffer = new ByteBuilder();
    }
    buffer.clear();
    write(batch, buffer);
    int size = buffer.length();
    // The blob's head is made after the content, and copied in front of it.
    Compression.writePlainHead(size, buffer);
    int head = buffer.length() - size;
    byte[] section = new byte[head + size + Checksums.BYTES];
    System.arraycopy(buffer.array(), size, section, 0, head);
    System.arraycopy(buffer.array(), 0, section, head, size);
    Bytes.putInt(section, head + size, Checksums.of(section, 0, head + size));
    if (buffer.length() <= LARGEST_POOLED) {
      POOL.offer(buffer);
    }
    return section;
  }

  private static void write(RowBatch batch, ByteBuilder out) {
    out.appendVarLong(batch.tenant().pack());
    out.appendVarLong(batch.rows());
    out.appendVarLong(batch.rawBytes());
    long previous = 0;
    for (long time : batch.times()) {
      out.appendSignedVarLong(time - previous);
      previous = time;
    }
    writeColumn(batch.streams(), out);
    batch
        .fields()
        .forEach(
            (name, column) -> {
              out.appendSized(name);
              writeColumn(column, out);
            });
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

  /** Reads the content of a section whose checksum is right. */
  static RowBatch decode(ByteReader content) {
    ByteReader in = Compression.readSized(content);
    Tenant tenant = Tenant.unpack(in.readVarLong());
    long[] times = new long[in.readVarInt()];
    long rawBytes = in.readVarLong();
    long time = 0;
    for (int row = 0; row < times.length; row++) {
      time += in.readSignedVarLong();
      times[row] = time;
    }
    DictionaryColumn streams = readColumn(in, times.length);
    Map<String, DictionaryColumn> fields = new LinkedHashMap<>();
    while (in.remaining() > 0) {
      fields.put(in.readSizedString(), readColumn(in, times.length));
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

  private static DictionaryColumn readColumn(ByteReader in, int rows) {
    int entries = in.readVarInt();
    int[] offsets = new int[entries + 1];
    for (int i = 0; i < entries; i++) {
      offsets[i + 1] = offsets[i] + in.readVarInt();
    }
    int start = in.skip(offsets[entries]);
    byte[] data = Arrays.copyOfRange(in.array(), start, start + offsets[entries]);
    char[] codes = new char[rows];
    for (int shift = 0; shift < codeBits(entries); shift += 8) {
      int plane = in.skip(rows);
      for (int row = 0; row < rows; row++) {
        codes[row] |= (char) ((in.array()[plane + row] & 0xff) << shift);
      }
    }
    return new DictionaryColumn(codes, new TextColumn(data, offsets, entries), rows);
  }
}
