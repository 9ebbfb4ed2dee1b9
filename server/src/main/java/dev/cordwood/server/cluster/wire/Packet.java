package dev.cordwood.server.cluster.wire;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.ByteReader;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.fs.Checksums;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Bytes of some kind on their way between servers: the kind; the sizes of the content and of what
 * is sent of it, which is a zstd frame if the two differ; that; and a CRC32C of it all.
 */
public record Packet(int kind, ByteReader content) {
  private static final int HEAD_BYTES = 1 + 2 * Integer.BYTES;
  private static final int SMALLEST_COMPRESSED = 256;
  private static final int LEVEL = 1;

  /** Told the size of the content before room is made for it. */
  public interface SizeCheck {
    void allow(int bytes) throws IOException;
  }

  public static void write(int kind, ByteBuilder content, boolean compress, ByteBuilder out) {
    int start = out.length();
    int size = content.length();
    out.append(kind);
    out.appendInt(size);
    out.appendInt(size);
    int sent = (compress && size >= SMALLEST_COMPRESSED) ? compressAfter(content, out) : size;
    if (sent < size) {
      Bytes.putInt(out.array(), out.length() - Integer.BYTES, sent);
      out.setLength(out.length() + sent);
    } else {
      out.append(content);
    }
    Checksums.seal(out, start);
  }

  private static int compressAfter(ByteBuilder content, ByteBuilder out) {
    int bound = Math.toIntExact(Zstd.compressBound(content.length()));
    byte[] target = out.reserve(bound + Checksums.BYTES);
    return (int)
        Zstd.compressByteArray(
            target, out.length(), bound, content.array(), 0, content.length(), LEVEL);
  }

  /** The next packet. It throws an IOException for one that is cut off or damaged. */
  public static Packet read(InputStream in, SizeCheck sizes) throws IOException {
    byte[] head = new byte[HEAD_BYTES];
    fill(in, head, 0);
    int size = Bytes.getInt(head, 1);
    int sent = Bytes.getInt(head, 1 + Integer.BYTES);
    if (sent < 0 || sent > size || size > 1 << 30) {
      throw new IOException("a packet has an impossible size");
    }
    sizes.allow(size);
    byte[] whole = Arrays.copyOf(head, HEAD_BYTES + sent + Checksums.BYTES);
    fill(in, whole, HEAD_BYTES);
    if (!Checksums.isIntact(whole, 0, whole.length)) {
      throw new IOException("a packet's checksum is wrong");
    }
    if (sent == size) {
      return new Packet(head[0], new ByteReader(whole, HEAD_BYTES, HEAD_BYTES + size));
    }
    byte[] content = new byte[size];
    try {
      if (Zstd.decompressByteArray(content, 0, size, whole, HEAD_BYTES, sent) != size) {
        throw new IOException("a packet is shorter than it says");
      }
    } catch (ZstdException e) {
      throw new IOException("a packet cannot be decompressed: " + e.getMessage(), e);
    }
    return new Packet(head[0], new ByteReader(content));
  }

  private static void fill(InputStream in, byte[] bytes, int from) throws IOException {
    if (in.readNBytes(bytes, from, bytes.length - from) < bytes.length - from) {
      throw new EOFException("the message ends too early");
    }
  }
}
