package dev.cordwood.server.ingest.body;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.ingest.sink.Refusal;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.SnappyError;

/** Undoes gzip, zstd, deflate and snappy. Damaged data throws a {@link BadBodyException}. */
public final class Decompression {
  private static final int BUFFER_BYTES = 16 << 10;
  private static final String TRAILING_DATA = "other data follows its end";

  // A frame chooses how much native memory its reader needs. Level 19 asks for a quarter of this.
  private static final int MAX_ZSTD_WINDOW_LOG = 25;
  private static final int USUAL_ZSTD_BYTES = 2 << 20;

  private Decompression() {}

  /**
   * The plain bytes, in a stream that must be closed. Gzip and zstd need not be declared.
   *
   * @param encoding as in Content-Encoding, or empty
   * @param limit bounds snappy, which is not streamed
   */
  public static InputStream open(
      InputStream sent, String encoding, SizeLimit limit, IngestMemory.Lease lease)
      throws IOException {
    Source source = new Source(sent);
    String method = encoding.strip().toLowerCase(Locale.ROOT);
    if (source.peek(1) < 0) {
      return source;
    }
    if (method.isEmpty() || method.equals("identity") || method.equals("none")) {
      method =
          source.startsWith(0x1f8b, 2) ? "gzip" : source.startsWith(0x28b52ffd, 4) ? "zstd" : "";
    }
    if (method.equals("snappy") && !source.startsWith(0xff060000L, 4)) {
      return new Snappies.Expanded(
          Snappies.expand(WholeBody.read(source, limit, lease), limit, lease));
    }
    if (method.equals("zstd")) {
      lease.take(USUAL_ZSTD_BYTES);
    }
    try {
      return method.isEmpty() ? source : new Checked(expanding(source, method), source, method);
    } catch (IOException e) {
      throw source.blame(e, method);
    }
  }

  private static InputStream expanding(Source source, String method) throws IOException {
    return switch (method) {
      case "gzip", "x-gzip" -> new Gunzip(source);
      case "zstd" -> new ZstdInputStreamNoFinalizer(source).setLongMax(MAX_ZSTD_WINDOW_LOG);
      case "snappy" -> Snappies.framed(source);
      case "deflate" -> {
        // The name means zlib's format, yet some clients leave out its header.
        long header = source.peek(2);
        Inflater inflater = new Inflater((header & 0x0f00) != 0x0800 || header % 31 != 0);
        yield new InflaterInputStream(source, inflater, BUFFER_BYTES) {
          @Override
          public void close() {
            inflater.end();
          }
        };
      }
      default ->
          throw new BadBodyException(
              "the encoding " + Refusal.excerpt(method) + " is not gzip, zstd, deflate or snappy");
    };
  }

  /** The bytes as sent. It remembers its own failure, which is then not the data's fault. */
  private static final class Source extends PushbackInputStream {
    private @Nullable IOException failure;

    Source(InputStream in) {
      super(in, Integer.BYTES);
    }

    /** The first bytes as a big-endian number, or -1 if there are fewer. */
    long peek(int count) throws IOException {
      byte[] first = readNBytes(count);
      unread(first);
      long number = 0;
      for (byte next : first) {
        number = (number << 8) | Byte.toUnsignedInt(next);
      }
      return first.length < count ? -1 : number;
    }

    boolean startsWith(long magic, int count) throws IOException {
      return peek(1) == (magic >>> (8 * (count - 1))) && peek(count) == magic;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      try {
        // Bytes that were put back must not wait for more to arrive.
        int unread = buf.length - pos;
        return super.read(bytes, from, unread > 0 ? Math.min(unread, length) : length);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }

    /** Closing is left to the stream's owner. */
    @Override
    public void close() {}

    IOException blame(Throwable fault, String method) {
      if (failure != null) {
        return failure;
      }
      if (fault instanceof BadBodyException explained) {
        return explained;
      }
      String cause = fault instanceof EOFException ? "it ends too early" : fault.getMessage();
      return new BadBodyException("cannot decompress the data as " + method + ": " + cause);
    }
  }

  private static final class Gunzip extends GZIPInputStream {
    private static final int TRAILER_BYTES = 8;

    Gunzip(InputStream in) throws IOException {
      super(in, BUFFER_BYTES);
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      int count = super.read(bytes, from, length);
      if (count < 0 && inf.getRemaining() > TRAILER_BYTES) {
        throw new IOException(TRAILING_DATA);
      }
      return count;
    }
  }

  private static final class Checked extends FilterInputStream {
    private final Source source;
    private final String method;

    Checked(InputStream expanding, Source source, String method) {
      super(expanding);
      this.source = source;
      this.method = method;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      try {
        int count = in.read(bytes, from, length);
        // A decompressor may stop at bytes that it does not know, which would lose them silently.
        if (count < 0 && source.read() >= 0) {
          throw new IOException(TRAILING_DATA);
        }
        return count;
      } catch (IOException | SnappyError e) {
        throw source.blame(e, method);
      }
    }
  }
}
