package dev.cordwood.storage.wal;

import dev.cordwood.storage.block.Delivery;
import dev.cordwood.storage.block.Mark;
import dev.cordwood.storage.block.RowBatchCodec;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.encoding.Compression;
import dev.cordwood.storage.fs.Checksums;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/**
 * A delivery as a section that holds a sized blob of its marks and its batches. The blob is written
 * plain: the log lives for seconds, and zstd costs more than the writes it saves.
 */
final class Payloads {
  private static final int LARGEST_POOLED = 4 << 20;
  private static final Queue<ByteBuilder> POOL =
      new ArrayBlockingQueue<>(Runtime.getRuntime().availableProcessors());

  private Payloads() {}

  static byte[] encode(Delivery delivery) {
    ByteBuilder buffer = POOL.poll();
    if (buffer == null) {
      buffer = new ByteBuilder();
    }
    buffer.clear();
    Mark.write(delivery.marks(), buffer);
    RowBatchCodec.write(delivery.batches(), buffer);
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

  /** Reads the content of a section whose checksum is right. */
  static Delivery decode(ByteReader content) {
    ByteReader in = Compression.readSized(content);
    List<Mark> marks = Mark.read(in);
    return new Delivery(RowBatchCodec.read(in), marks);
  }
}
