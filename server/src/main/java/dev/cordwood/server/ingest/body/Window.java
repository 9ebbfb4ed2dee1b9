package dev.cordwood.server.ingest.body;

import dev.cordwood.server.ingest.sink.IngestMemory;
import dev.cordwood.storage.bytes.Slice;
import java.io.IOException;
import java.io.InputStream;

/**
 * The part of a stream that has been read and not yet consumed. It grows for a long record, with
 * memory from its lease, and shrinks again afterwards.
 */
public final class Window {
  /** Decoding a record and batching its values take up to this many times its size. */
  private static final int COPIES = 4;

  private final InputStream in;
  private final IngestMemory.Lease lease;
  private final int usualSize;
  private byte[] bytes;
  private int start;
  private int end;
  private boolean ended;

  public Window(InputStream in, int usualSize, IngestMemory.Lease lease) {
    this.in = in;
    this.lease = lease;
    this.usualSize = usualSize;
    this.bytes = new byte[usualSize];
  }

  /** The buffer, which {@link #fill} may replace or rearrange. */
  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  public int length() {
    return end - start;
  }

  public void consume(int count) {
    start += count;
  }

  /** Whether a record made the window grow, so that other buffers should be let go after it too. */
  public boolean isLong(Slice record) {
    return record.length() > usualSize;
  }

  /** Reads more, and returns false at the end of the stream. */
  public boolean fill() throws IOException {
    if (ended) {
      return false;
    }
    int length = length();
    if (length == bytes.length) {
      int size = length + length / 2;
      lease.take((long) COPIES * (size - length));
      moveTo(new byte[size]);
    } else if (bytes.length > usualSize && length < usualSize / 2) {
      lease.giveBack((long) COPIES * (bytes.length - usualSize));
      moveTo(new byte[usualSize]);
    } else if (start > 0) {
      moveTo(bytes);
    }
    int count = in.read(bytes, end, Math.min(bytes.length - end, usualSize));
    ended = count < 0;
    end += Math.max(count, 0);
    return !ended;
  }

  /** Reads until there are this many bytes, and returns false if the stream ends first. */
  public boolean require(int count) throws IOException {
    while (length() < count) {
      if (!fill()) {
        return false;
      }
    }
    return true;
  }

  /** The unsigned byte so many places after the start, or -1 if the stream ends before it. */
  public int peek(int offset) throws IOException {
    return require(offset + 1) ? Byte.toUnsignedInt(bytes[start + offset]) : -1;
  }

  /** Passes over bytes without holding them, and returns false if the stream ends first. */
  public boolean discard(long count) throws IOException {
    long rest = count;
    while (rest > length()) {
      rest -= length();
      start = end;
      if (!fill()) {
        return false;
      }
    }
    start += (int) rest;
    return true;
  }

  private void moveTo(byte[] target) {
    System.arraycopy(bytes, start, target, 0, length());
    bytes = target;
    end -= start;
    start = 0;
  }
}
