package dev.cordwood.server.ingest.body;

import dev.cordwood.server.ingest.sink.Refusal;
import java.io.IOException;

/** What was sent cannot be read any further. The message is for the sender. */
public final class BadBodyException extends IOException {
  private static final long serialVersionUID = 1L;

  private final boolean tooLarge;

  public BadBodyException(String message) {
    this(message, false);
  }

  private BadBodyException(String message, boolean tooLarge) {
    super(message);
    this.tooLarge = tooLarge;
  }

  static BadBodyException tooLarge(SizeLimit limit) {
    return new BadBodyException(
        "the body, once decompressed, is larger than %s=%d; send smaller batches"
            .formatted(limit.flag(), limit.bytes()),
        true);
  }

  public Refusal refusal() {
    return new Refusal(
        tooLarge ? Refusal.Reason.TOO_LONG : Refusal.Reason.MALFORMED,
        String.valueOf(getMessage()));
  }

  public boolean isTooLarge() {
    return tooLarge;
  }
}
