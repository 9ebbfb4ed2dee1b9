package dev.cordwood.storage.part;

import dev.cordwood.storage.block.TimeRange;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.encoding.Compression;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.Disk;
import dev.cordwood.storage.fs.FileKind;
import dev.cordwood.storage.index.StreamPostingsBuilder;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes one part, as {@link PartFooter} describes, from blocks of one day in their order. Closing
 * it before {@link #finish} has returned deletes the file.
 */
public final class PartWriter implements Closeable {
  private static final int WRITE_BYTES = 256 << 10;

  private final Disk disk;
  private final Path path;
  private final long id;
  private final Disk.WritableFile file;
  private final ByteBuilder buffer = new ByteBuilder();
  private final Map<String, ByteBuilder> indexes = new LinkedHashMap<>();
  private final List<BlockEntry> blocks = new ArrayList<>();
  private final StreamPostingsBuilder postings = new StreamPostingsBuilder();
  private long written;
  private long rows;
  private long textBytes;
  private boolean finished;

  public PartWriter(Disk disk, Path folder, int day, long id) throws IOException {
    this.disk = disk;
    this.path = folder.resolve(PartInfo.fileName(day, id));
    this.id = id;
    this.file = disk.create(path);
    FileKind.PART.appendHeader(buffer);
  }

  public void add(EncodedBlock block) throws IOException {
    int headerStart = buffer.length();
    BlockHeader.of(block).write(buffer);
    Extent header = endSection(headerStart);
    long position = header.position() + header.length();
    buffer.append(block.bytes());
    for (EncodedBlock.Chunk chunk : block.chunks()) {
      new ChunkEntry(blocks.size(), position, chunk.textBytes(), chunk.summary())
          .write(indexes.computeIfAbsent(chunk.field(), _ -> new ByteBuilder(24)));
      position += chunk.summary().valueBytes() + chunk.summary().filterBytes();
      textBytes += chunk.textBytes();
    }
    blocks.add(
        new BlockEntry(
            block.tenant(), block.rows(), block.streams().size(), block.timeRange(), header));
    postings.addBlock(block.streams());
    rows += block.rows();
  }

  /** Completes and syncs the file, which must have a block. Its folder is still to be synced. */
  public PartInfo finish(PartInfo.Origin origin) throws IOException {
    ByteBuilder content = new ByteBuilder();
    for (Map.Entry<String, ByteBuilder> index : indexes.entrySet()) {
      content.appendSized(index.getKey());
      writeCompressed(index.getValue()).write(content);
    }
    Extent directory = writeCompressed(content);
    content.clear();
    if (blocks.size() > 1) { // A lone block's token filter does as well.
      postings.write(rows, content);
    }
    Extent postingsExtent = writeCompressed(content);
    content.clear();
    TimeRange timeRange =
        blocks.stream().map(BlockEntry::timeRange).reduce(TimeRange::span).orElseThrow();
    var info = new PartInfo(id, timeRange, rows, textBytes, origin, 0);
    new PartFooter(info, directory, postingsExtent, blocks).write(content);
    int footerLength = writeCompressed(content).length();
    int trailerStart = buffer.length();
    buffer.appendInt(footerLength);
    Checksums.seal(buffer, trailerStart);
    drain();
    file.sync();
    file.close();
    finished = true;
    return new PartInfo(id, timeRange, rows, textBytes, origin, written);
  }

  private Extent writeCompressed(ByteBuilder content) throws IOException {
    int start = buffer.length();
    Compression.TEXT.writeSized(content, buffer);
    return endSection(start);
  }

  private Extent endSection(int start) throws IOException {
    Checksums.seal(buffer, start);
    Extent extent = new Extent(written + start, buffer.length() - start);
    if (buffer.length() >= WRITE_BYTES) {
      drain();
    }
    return extent;
  }

  private void drain() throws IOException {
    file.append(buffer.array(), 0, buffer.length());
    written += buffer.length();
    buffer.clear();
  }

  @Override
  public void close() throws IOException {
    if (!finished) {
      try {
        file.close();
      } finally {
        disk.delete(path);
      }
    }
  }
}
