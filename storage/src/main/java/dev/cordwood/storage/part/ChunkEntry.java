package dev.cordwood.storage.part;

import dev.cordwood.storage.block.ColumnSummary;
import dev.cordwood.storage.block.ColumnSummary.Bounds;
import dev.cordwood.storage.block.ColumnSummary.Encoding;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.encoding.ChunkFormat;

/**
 * A chunk's line in its field's index. The values' section is at {@code position}, and the token
 * filter, if there is one, follows it.
 */
record ChunkEntry(int block, long position, long textBytes, ColumnSummary summary) {
  private static final int NO_BOUNDS = 0xff;

  long filterPosition() {
    return position + summary.valueBytes();
  }

  void write(ByteBuilder out) {
    out.appendVarLong(block);
    out.appendVarLong(position);
    out.appendVarLong(textBytes);
    out.append(ChunkFormat.tagOf(summary.encoding()));
    out.appendVarLong(summary.presentRows());
    Bounds bounds = summary.bounds();
    if (bounds == null) {
      out.append(NO_BOUNDS);
    } else {
      out.append(ChunkFormat.tagOf(ChunkFormat.encodingOf(bounds.kind())));
      out.append(bounds.scale());
      out.appendSignedVarLong(bounds.min());
      out.appendVarLong(bounds.max() - bounds.min());
    }
    out.appendVarLong(summary.dictionaryEntries());
    out.appendVarLong(summary.valueBytes());
    out.appendVarLong(summary.filterBytes());
  }

  static ChunkEntry read(ByteReader in) {
    int block = in.readVarInt();
    long position = in.readVarLong();
    long textBytes = in.readVarLong();
    Encoding encoding = ChunkFormat.encodingOf(in.readByte());
    int presentRows = in.readVarInt();
    int boundsTag = in.readByte();
    Bounds bounds = null;
    if (boundsTag != NO_BOUNDS) {
      int scale = in.readByte();
      long min = in.readSignedVarLong();
      bounds =
          new Bounds(
              ChunkFormat.kindOf(ChunkFormat.encodingOf(boundsTag)),
              scale,
              min,
              min + in.readVarLong());
    }
    var summary =
        new ColumnSummary(
            encoding, presentRows, bounds, in.readVarInt(), in.readVarInt(), in.readVarInt());
    return new ChunkEntry(block, position, textBytes, summary);
  }
}
