package dev.cordwood.server.ingest.body;

/** The most bytes of a body that is held in memory whole, and the flag that says so. */
public record SizeLimit(String flag, long bytes) {
  /** Reading a body takes a few times its size, so a small heap gets a lower limit. */
  public static final long DEFAULT_BYTES =
      Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 10);

  public SizeLimit {
    bytes = Math.min(bytes, 1 << 30);
  }
}
