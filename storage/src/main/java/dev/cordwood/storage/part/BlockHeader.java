package dev.cordwood.storage.part;

import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.encoding.Compression;
import dev.cordwood.storage.fs.Checksums;
import java.util.ArrayList;
import java.util.List;

/**
 * The section before a block's chunks. Queries read it for the names of the fields; the rest lets a
 * repair walk the blocks of a file that has lost its footer. It is the section's own length in four
 * bytes and a sized blob of: the tenant, the rows, the time range, and for each field its sized
 * name and the lengths of its chunk and token filter.
 */
record BlockHeader(Tenant tenant, int rows, TimeRange timeRange, List<Field> fields) {

  record Field(String name, int valueBytes, int filterBytes) {}

  static BlockHeader of(EncodedBlock block) {
    List<Field> fields =
        block.chunks().stream()
            .map(
                chunk ->
                    new Field(
                        chunk.field(), chunk.summary().valueBytes(), chunk.summary().filterBytes()))
            .toList();
    return new BlockHeader(block.tenant(), block.rows(), block.timeRange(), fields);
  }

  /** Writes all of the section but its checksum. */
  void write(ByteBuilder out) {
    ByteBuilder content = new ByteBuilder();
    content.appendVarLong(tenant.pack());
    content.appendVarLong(rows);
    content.appendLong(timeRange.min());
    content.appendVarLong(timeRange.max() - timeRange.min());
    for (Field field : fields) {
      content.appendSized(field.name);
      content.appendVarLong(field.valueBytes);
      content.appendVarLong(field.filterBytes);
    }
    int start = out.length();
    out.appendInt(0);
    Compression.TEXT.writeSized(content, out);
    Bytes.putInt(out.array(), start, out.length() - start + Checksums.BYTES);
  }

  static BlockHeader read(ByteReader section) {
    section.skip(Integer.BYTES);
    ByteReader in = Compression.readSized(section);
    Tenant tenant = Tenant.unpack(in.readVarLong());
    int rows = in.readVarInt();
    long min = in.readLong();
    TimeRange timeRange = new TimeRange(min, min + in.readVarLong());
    List<Field> fields = new ArrayList<>();
    while (in.remaining() > 0) {
      fields.add(new Field(in.readSizedString(), in.readVarInt(), in.readVarInt()));
    }
    return new BlockHeader(tenant, rows, timeRange, fields);
  }
}
