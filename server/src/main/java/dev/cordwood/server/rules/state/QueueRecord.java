package dev.cordwood.server.rules.state;

import dev.cordwood.storage.bytes.ByteBuilder;
import dev.cordwood.storage.bytes.Bytes;
import dev.cordwood.storage.fs.Checksums;
import dev.cordwood.storage.fs.FileKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.xerial.snappy.Snappy;

/**
 * Samples of one evaluation in a segment of the queue. On disk it is two sections: the length of
 * the second and the number of samples, in four bytes each; then the request as a snappy block.
 *
 * @param request a WriteRequest of Prometheus's remote write, of which several join into one
 */
public record QueueRecord(int samples, byte[] request) {
  private static final int HEAD_BYTES = 12;

  /** The records of a segment that are intact, and whether there was nothing else. */
  record Found(List<QueueRecord> records, boolean whole) {
    long samples() {
      return records.stream().mapToLong(QueueRecord::samples).sum();
    }
  }

  void appendTo(ByteBuilder out) throws IOException {
    byte[] block = Snappy.compress(request);
    int start = out.length();
    out.appendInt(block.length + Checksums.BYTES);
    out.appendInt(samples);
    Checksums.seal(out, start);
    out.append(block);
    Checksums.seal(out, start + HEAD_BYTES);
  }

  /** After damage, the next record is wherever two checksums hold. */
  static Found readAll(byte[] segment) throws IOException {
    List<QueueRecord> records = new ArrayList<>();
    boolean whole = FileKind.SAMPLE_QUEUE.versionOf(segment) != FileKind.NO_VERSION;
    int at = FileKind.HEADER_BYTES;
    while (at < segment.length) {
      int body = at + HEAD_BYTES;
      int length =
          body <= segment.length && Checksums.isIntact(segment, at, body)
              ? Bytes.getInt(segment, at)
              : 0;
      if (length > 0
          && length <= segment.length - body
          && Checksums.isIntact(segment, body, body + length)) {
        byte[] block = Arrays.copyOfRange(segment, body, body + length - Checksums.BYTES);
        records.add(
            new QueueRecord(Bytes.getInt(segment, at + Integer.BYTES), Snappy.uncompress(block)));
        at = body + length;
      } else {
        whole = false;
        at++;
      }
    }
    return new Found(records, whole);
  }
}
