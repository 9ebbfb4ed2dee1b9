package dev.cordwood.server.select.rows;

import dev.cordwood.query.batch.Batch;
import dev.cordwood.storage.bytes.ByteBuilder;
import java.util.Iterator;
import java.util.NoSuchElementException;

/** The lines of a batch's rows, made on demand in pieces of whole lines. */
final class Chunks implements Iterator<byte[]> {
  // Each piece costs a hand-over between threads, but a stalled query holds a few for every core.
  private static final int CHUNK_BYTES =
      Math.clamp(960 / Runtime.getRuntime().availableProcessors(), 60, 240) << 10;

  private final int[] rows;
  private final int count;
  private final ByteBuilder buffer;
  private final Cells line;
  private int next;

  Chunks(Batch batch, ByteBuilder buffer, Cells line) {
    this.rows = batch.rows();
    this.count = batch.count();
    this.buffer = buffer;
    this.line = line;
  }

  @Override
  public boolean hasNext() {
    return next < count;
  }

  @Override
  public byte[] next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    buffer.clear();
    while (next < count && buffer.length() < CHUNK_BYTES) {
      line.append(rows[next++], buffer);
    }
    return buffer.toArray();
  }
}
