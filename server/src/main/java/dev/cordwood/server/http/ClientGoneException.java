package dev.cordwood.server.http;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The connection broke while the request was read or the reply written. It is not logged. */
public final class ClientGoneException extends IOException {
  private static final long serialVersionUID = 1;

  public ClientGoneException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
