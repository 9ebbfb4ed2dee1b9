package dev.cordwood.server.importer;

import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.Arrays;

/** The JSON lines of one request, and the line of the file that each came from. */
final class Batch {
  private static final int FULL_BYTES = 4 << 20;

  private final ByteBuilder json = new ByteBuilder(64 << 10);
  private long[] sourceLines = new long[1024];
  private int rows;

  ByteBuilder json() {
    return json;
  }

  void endRow(long sourceLine) {
    json.append('\n');
    if (rows == sourceLines.length) {
      sourceLines = Arrays.copyOf(sourceLines, 2 * rows);
    }
    sourceLines[rows++] = sourceLine;
  }

  int rows() {
    return rows;
  }

  boolean isFull() {
    return json.length() >= FULL_BYTES;
  }

  /** Takes a line of the request, from 1. */
  long sourceLine(int line) {
    return sourceLines[Math.clamp(line - 1, 0, rows - 1)];
  }
}
