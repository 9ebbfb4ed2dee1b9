package dev.cordwood.server.ingest.body;

import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.server.runtime.NativeSnappy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyFramedInputStream;

/** Snappy's block format, which has no header and can only be expanded in one piece. */
public final class Snappies {
  static {
    NativeSnappy.prepare();
  }

  private Snappies() {}

  /** Reads the other, framed format. */
  static InputStream framed(InputStream in) throws IOException {
    return new SnappyFramedInputStream(in);
  }

  /** A stream whose bytes need not be copied by a reader that wants them all. */
  static final class Expanded extends ByteArrayInputStream {
    Expanded(WholeBody body) {
      super(body.bytes(), 0, body.length());
    }

    WholeBody whole() {
      return new WholeBody(buf, count);
    }
  }

  public static boolean isValid(WholeBody body) throws IOException {
    return Snappy.isValidCompressedBuffer(body.bytes(), 0, body.length());
  }

  public static WholeBody expand(WholeBody body, SizeLimit limit, IngestMemory.Lease lease)
      throws IOException {
    if (!isValid(body)) {
      throw new BadBodyException("cannot decompress the body: it is not valid snappy data");
    }
    int length = Snappy.uncompressedLength(body.bytes(), 0, body.length());
    if (length < 0 || length > limit.bytes()) {
      throw BadBodyException.tooLarge(limit);
    }
    lease.take(length);
    byte[] bytes = new byte[length];
    Snappy.uncompress(body.bytes(), 0, body.length(), bytes, 0);
    return new WholeBody(bytes, length);
  }
}
