package dev.cordwood.storage.encoding;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;

/**
 * A <i>blob</i>: bytes whose count the reader knows, compressed where that pays. It is a varint
 * size and a zstd frame without magic number, or a zero and the bytes as they are.
 */
public enum Compression {

  /** For one byte of each number. Short matches there are chance, and cost more than they save. */
  PLANE(1, 7),
  TEXT(3, 0);

  private static final int SMALLEST_INPUT = 48;

  /** Stands in place of a frame's size. */
  private static final int PLAIN = 0;

  // Pools, not thread locals: contexts hold native memory, and callers may be virtual threads.
  private static final Queue<ZstdDecompressCtx> DECOMPRESSORS = newPool();

  @SuppressWarnings("ImmutableEnumChecker") // The pool is a cache, not state.
  private final Queue<ZstdCompressCtx> compressors = newPool();

  private final int level;
  private final int shortestMatch;

  Compression(int level, int shortestMatch) {
    this.level = level;
    this.shortestMatch = shortestMatch;
  }

  private static <T> Queue<T> newPool() {
    return new ArrayBlockingQueue<>(2 * Runtime.getRuntime().availableProcessors());
  }

  public void write(byte[] bytes, int from, int to, ByteBuilder out) {
    int length = to - from;
    if (length >= SMALLEST_INPUT) {
      // The frame is made beyond where the longest size would end, then moved up to the size.
      int bound = (int) Zstd.compressBound(length);
      byte[] target = out.reserve(bound + 16);
      int frame = out.length() + 5;
      int size = compress(bytes, from, length, target, frame, bound);
      if (size < length - length / 32) {
        out.appendSized(target, frame, frame + size);
        return;
      }
    }
    out.append(PLAIN);
    out.append(bytes, from, to);
  }

  /** Writes a blob after its count of bytes. */
  public void writeSized(ByteBuilder content, ByteBuilder out) {
    out.appendVarLong(content.length());
    write(content.array(), 0, content.length(), out);
  }

  /** Writes what makes the {@code length} bytes after it a plain blob for {@link #readSized}. */
  public static void writePlainHead(int length, ByteBuilder out) {
    out.appendVarLong(length);
    out.append(PLAIN);
  }

  private int compress(byte[] bytes, int from, int length, byte[] target, int at, int room) {
    ZstdCompressCtx context = compressors.poll();
    if (context == null) {
      context = new ZstdCompressCtx();
      context.setLevel(level).setMinMatch(shortestMatch).setMagicless(true).setContentSize(false);
    }
    try {
      return context.compressByteArray(target, at, room, bytes, from, length);
    } finally {
      if (!compressors.offer(context)) {
        context.close();
      }
    }
  }

  /** Fills the first {@code length} bytes of {@code into} from a blob. */
  public static void read(ByteReader in, byte[] into, int length) {
    int size = in.readVarInt();
    if (size == PLAIN) {
      System.arraycopy(in.array(), in.skip(length), into, 0, length);
      return;
    }
    int frame = in.skip(size);
    ZstdDecompressCtx context = DECOMPRESSORS.poll();
    if (context == null) {
      context = new ZstdDecompressCtx().setMagicless(true);
    }
    try {
      int found = context.decompressByteArray(into, 0, length, in.array(), frame, size);
      if (found != length) {
        throw new IllegalArgumentException("a blob has " + found + " bytes, not " + length);
      }
    } finally {
      if (!DECOMPRESSORS.offer(context)) {
        context.close();
      }
    }
  }

  public static ByteReader readSized(ByteReader in) {
    byte[] content = new byte[in.readVarInt()];
    read(in, content, content.length);
    return new ByteReader(content);
  }
}
