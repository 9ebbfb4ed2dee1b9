package dev.cordwood.server.ingest.body;

/** The most bytes of a body that is held in memory whole, and the flag that says so. */
public record SizeLimit(String flag, long bytes) {
  public static final long DEFAULT_BYTES = 64 << 20;

  public SizeLimit {
    bytes = Math.min(bytes, 1 << 30);
  }
}
