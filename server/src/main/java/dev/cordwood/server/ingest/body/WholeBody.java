package dev.cordwood.server.ingest.body;

import dev.cordwood.server.ingest.sink.IngestMemory;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** A body in memory, for the formats that cannot be read as they arrive. */
@SuppressWarnings("ArrayRecordComponent")
public record WholeBody(byte[] bytes, int length) {
  private static final int FIRST_SIZE = 32 << 10;

  public static WholeBody read(InputStream in, SizeLimit limit, IngestMemory.Lease lease)
      throws IOException {
    if (in instanceof Snappies.Expanded expanded) {
      return expanded.whole();
    }
    byte[] bytes = new byte[FIRST_SIZE];
    int length = in.readNBytes(bytes, 0, bytes.length);
    while (length == bytes.length && length <= limit.bytes()) {
      int size = (int) Math.min(2L * length, limit.bytes() + 1);
      lease.take(size);
      bytes = Arrays.copyOf(bytes, size);
      lease.giveBack(length == FIRST_SIZE ? 0 : length);
      length += in.readNBytes(bytes, length, size - length);
    }
    if (length > limit.bytes()) {
      throw BadBodyException.tooLarge(limit);
    }
    return new WholeBody(bytes, length);
  }

  /** Loki's and OpenTelemetry's protobuf requests start with field 1, whose tag is a newline. */
  public boolean startsLikeJson() {
    return length > 0 && bytes[0] != '\n';
  }
}
