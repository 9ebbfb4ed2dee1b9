package dev.cordwood.storage.part;

import dev.cordwood.storage.block.Tenant;
import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;

/** A block's line in the footer, with the extent of its {@link BlockHeader}. */
record BlockEntry(Tenant tenant, int rows, int streams, TimeRange timeRange, Extent header) {
  void write(ByteBuilder out) {
    out.appendVarLong(tenant.pack());
    out.appendVarLong(rows);
    out.appendVarLong(streams);
    out.appendLong(timeRange.min());
    out.appendVarLong(timeRange.max() - timeRange.min());
    header.write(out);
  }

  static BlockEntry read(ByteReader in) {
    Tenant tenant = Tenant.unpack(in.readVarLong());
    int rows = in.readVarInt();
    int streams = in.readVarInt();
    long min = in.readLong();
    return new BlockEntry(
        tenant, rows, streams, new TimeRange(min, min + in.readVarLong()), Extent.read(in));
  }
}
