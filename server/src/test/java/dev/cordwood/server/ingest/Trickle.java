package dev.cordwood.server.ingest;

import dev.cordwood.server.ingest.body.Window;
import dev.cordwood.server.ingest.sink.IngestMemory;
import java.io.ByteArrayInputStream;
import java.time.Duration;

/** A stream that arrives a few bytes at a time. */
public final class Trickle extends ByteArrayInputStream {
  private final int step;

  private Trickle(byte[] bytes, int step) {
    super(bytes);
    this.step = step;
  }

  /** A window that takes at most {@code step} bytes at a time, and has to grow for any more. */
  public static Window window(byte[] bytes, int step) {
    return new Window(
        new Trickle(bytes, step),
        Math.max(2, step),
        new IngestMemory(1 << 30, Duration.ZERO).lease());
  }

  @Override
  public synchronized int read(byte[] into, int from, int length) {
    return super.read(into, from, Math.min(length, step));
  }
}
