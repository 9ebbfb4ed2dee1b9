package dev.cordwood.query.exec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import dev.cordwood.query.batch.Batch;
import dev.cordwood.query.batch.BatchCodec;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A query's scratch file of compressed pages. It has no name once it is open, so nothing is left
 * behind however the process ends. Any thread may use it.
 */
public final class SpillFile {
  private static final int LEVEL = 1;

  private final Path folder;
  private final AtomicLong length = new AtomicLong();
  private @Nullable FileChannel channel;

  /** Where a page is. */
  public record Page(long position, int storedBytes, int bytes) {}

  SpillFile(Path folder) {
    this.folder = folder;
  }

  public Page write(ByteBuilder content) {
    byte[] stored = new byte[Math.toIntExact(Zstd.compressBound(content.length()))];
    int size;
    try (var compressor = new ZstdCompressCtx()) {
      size =
          compressor
              .setLevel(LEVEL)
              .setChecksum(true)
              .compressByteArray(stored, 0, stored.length, content.array(), 0, content.length());
    }
    long position = length.getAndAdd(size);
    try {
      for (ByteBuffer buffer = ByteBuffer.wrap(stored, 0, size); buffer.hasRemaining(); ) {
        channel().write(buffer, position + buffer.position());
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new Page(position, size, content.length());
  }

  public ByteReader read(Page page) {
    ByteBuffer stored = ByteBuffer.allocate(page.storedBytes());
    try {
      while (stored.hasRemaining()) {
        if (channel().read(stored, page.position() + stored.position()) < 0) {
          throw new IOException("the file is cut off");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new ByteReader(Zstd.decompress(stored.array(), page.bytes()));
  }

  public Page write(Batch batch) {
    ByteBuilder content = new ByteBuilder();
    BatchCodec.write(batch, content);
    return write(content);
  }

  public Batch readBatch(Page page) {
    return BatchCodec.read(read(page));
  }

  /** How many bytes were written. */
  public long length() {
    return length.get();
  }

  private synchronized FileChannel channel() throws IOException {
    if (channel == null) {
      channel =
          FileChannel.open(
              folder.resolve("spill-" + UUID.randomUUID() + ".tmp"),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    return channel;
  }

  synchronized void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private QueryException failure(IOException cause) {
    return new QueryException(
        QueryException.Kind.TOO_LARGE,
        "the query does not fit in memory and cannot spill to "
            + folder
            + ": "
            + cause.getMessage(),
        cause);
  }
}
