package dev.cordwood.storage.part;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.ArrayList;
import java.util.List;

/**
 * The root of a part's file, which is laid out as
 *
 * <pre>
 * header
 * for each block: its {@link BlockHeader}, and for each field a chunk and its token filter
 * for each field: its index, a {@link ChunkEntry} for each block that has it
 * directory: each field's sized name and the extent of its index
 * stream postings
 * footer: the part's info (with a file size of zero), the extents of directory and postings, and
 *         each {@link BlockEntry}
 * trailer: the footer's length in four bytes
 * </pre>
 *
 * <p>All are sections. Those from the indexes to the footer hold a sized blob. Metadata is kept by
 * field, so a query reads none for fields that it does not name.
 */
record PartFooter(PartInfo info, Extent directory, Extent postings, List<BlockEntry> blocks) {
  static final int TRAILER_BYTES = 8;

  void write(ByteBuilder out) {
    info.write(out);
    directory.write(out);
    postings.write(out);
    for (BlockEntry block : blocks) {
      block.write(out);
    }
  }

  static PartFooter read(ByteReader in) {
    PartInfo info = PartInfo.read(in);
    Extent directory = Extent.read(in);
    Extent postings = Extent.read(in);
    List<BlockEntry> blocks = new ArrayList<>();
    while (in.remaining() > 0) {
      blocks.add(BlockEntry.read(in));
    }
    return new PartFooter(info, directory, postings, blocks);
  }
}
