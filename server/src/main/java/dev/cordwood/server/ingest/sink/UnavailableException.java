package dev.cordwood.server.ingest.sink;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Rows cannot be taken now, through no fault of theirs, and should be sent again later. */
public final class UnavailableException extends IOException {
  private static final long serialVersionUID = 1L;

  public UnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
